package dozewatch.depot;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** OpenSSL stands for the desk. ServeIT has a real browser. */
class AuthorityTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({
    "depot.example, -verify_hostname, DNS:bank.example",
    "depot.example, -verify_hostname, IP:192.0.2.8",
    "192.0.2.7, -verify_ip, DNS:bank.example",
    "2001:db8::7, -verify_ip, IP:192.0.2.8"
  })
  void itVouchesForItsOwnHostAndNoOther(String name, String check, String other) throws Exception {
    var depot = DepotFolder.openOrCreate(folder.resolve("depot"));
    var host = new Host(name);
    var authority = new Authority(depot, SelfSigned.of(depot, host), InstantSource.system());
    Path page = depot.tls(host, "_page.crt");

    Shell.run(
            folder,
            "openssl verify -x509_strict -purpose sslserver -CAfile \"$1\" \"$2\" \"$3\" \"$4\"",
            authority.file(),
            check,
            name,
            page)
        .succeeded();
    var issued = Pem.certificates(page).get(0);
    assertThat(
            Duration.between(issued.getNotBefore().toInstant(), issued.getNotAfter().toInstant()))
        .isLessThan(Duration.ofDays(825));
    Shell forOther =
        Shell.run(
            folder,
            """
            echo "subjectAltName=$3" >names
            openssl req -new -key "$2" -subj /O=other |
              openssl x509 -req -CA "$1" -CAkey "$2" -extfile names | openssl verify -CAfile "$1"
            """,
            authority.file(),
            depot.tls(host, "_authority.key"),
            other);
    assertThat(forOther.output()).contains("permitted subtree violation");
  }

  @Test
  void aRunningPageGetsANewCertificateAndTheVehiclesKeepTheirs() throws Exception {
    var depot = DepotFolder.openOrCreate(folder.resolve("depot"));
    var host = new Host("127.0.0.1");
    Identity vehicles = SelfSigned.of(depot, host);
    var now = new AtomicReference<>(Instant.now().minus(Duration.ofDays(400)));
    var authority = new Authority(depot, vehicles, now::get);
    var server = HttpsServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.setHttpsConfigurator(new HttpsConfigurator(authority.sslContext()));
    server.start();
    String connect = "openssl s_client -CAfile \"$1\" -connect \"127.0.0.1:$2\" </dev/null";
    try {
      int port = server.getAddress().getPort();
      assertThat(Shell.run(folder, connect, authority.file(), port).output())
          .contains("certificate has expired");

      now.set(Instant.now());
      authority.renew();

      assertThat(Shell.run(folder, connect, authority.file(), port).output())
          .contains("Verification: OK");
    } finally {
      server.stop(0);
    }
    String renewed = Files.readString(depot.tls(host, "_page.crt"));
    var nextStart = new Authority(depot, SelfSigned.of(depot, host), InstantSource.system());
    nextStart.renew();
    assertThat(nextStart.fingerprint()).isEqualTo(authority.fingerprint());
    assertThat(depot.tls(host, "_page.crt")).hasContent(renewed);
    assertThat(SelfSigned.of(depot, host).trustedPem()).isEqualTo(vehicles.trustedPem());
  }
}
