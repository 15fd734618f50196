package dozewatch.depot;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dozewatch.detection.BadInputException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The user's certificates come from OpenSSL. */
class IdentityTest {
  @TempDir static Path folder;

  @BeforeAll
  static void sign() throws Exception {
    String script =
        """
        set -e
        openssl ecparam -name prime256v1 -genkey -out root.key
        openssl req -x509 -key root.key -subj /CN=root -days 9 -out root.crt
        openssl ecparam -name prime256v1 -genkey -out ec.key
        openssl genrsa -traditional -out rsa.key 2048
        openssl pkcs8 -topk8 -nocrypt -in rsa.key -out pkcs8.key
        openssl pkcs8 -topk8 -passout pass:secret -in rsa.key -out locked.key
        echo 'subjectAltName=DNS:*.fleet.example,IP:192.0.2.7' >names
        sign() {
          openssl req -new -key $1.key -subj /O=fleet |
            openssl x509 -req -CA root.crt -CAkey root.key -days $2 -extfile names
        }
        sign ec 9 >alone.crt
        cat alone.crt root.crt >ec.crt
        sign rsa 9 | cat - root.crt >rsa.crt
        sign ec 0 | cat - root.crt >old.crt
        cat ec.key ec.crt | sed 's/$/\\r/' >windows.pem
        echo 'certificatePolicies=2.23.140.1.2.1' >>names
        sign ec 9 >public.crt
        head -c 200 ec.key >cut.key
        """;
    Shell.run(folder, script).succeeded();
  }

  private static Identity read(String host, String certificate, String key) throws Exception {
    return Identity.read(new Host(host), folder.resolve(certificate), folder.resolve(key));
  }

  @ParameterizedTest
  @CsvSource({
    "Depot.Fleet.example, ec.crt, ec.key",
    "192.0.2.7, rsa.crt, rsa.key",
    "depot.fleet.example, rsa.crt, pkcs8.key",
    "depot.fleet.example, windows.pem, windows.pem"
  })
  void vehiclesAreGivenTheRoot(String host, String certificate, String key) throws Exception {
    Identity identity = read(host, certificate, key);

    assertThat(identity.trustedPem()).contains(Files.readString(folder.resolve("root.crt")));
    assertThat(identity.sslContext().getProtocol()).isEqualTo("TLS");
  }

  @ParameterizedTest
  @CsvSource({
    "other.example, ec.crt, ec.key, no certificate for other.example",
    "192.0.2.8, ec.crt, ec.key, no certificate for 192.0.2.8",
    "a.fleet.example, ec.crt, root.key, is not the key",
    "a.fleet.example, ec.crt, rsa.key, is not the key",
    "a.fleet.example, rsa.crt, locked.key, passphrase",
    "a.fleet.example, ec.crt, cut.key, no whole PEM",
    "a.fleet.example, ec.key, ec.key, holds no certificate",
    "a.fleet.example, old.crt, ec.key, expired",
    "a.fleet.example, alone.crt, ec.key, with its root last",
    "a.fleet.example, none.crt, ec.key, no such file"
  })
  void whatNoVehicleWouldTakeIsRefused(String host, String certificate, String key, String why) {
    assertThatThrownBy(() -> read(host, certificate, key))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(why);
  }

  @ParameterizedTest
  @ValueSource(strings = {"depot.example", "192.0.2.7", "[2001:db8::7]"})
  void aMadeCertificateOutlastsAStartUnderAnotherName(String name) throws Exception {
    var depot = DepotFolder.openOrCreate(Files.createTempDirectory(folder, "depot"));
    Identity first = SelfSigned.of(depot, new Host(name));

    assertThat(SelfSigned.of(depot, new Host("typo")).chain()).isNotEqualTo(first.chain());
    assertThat(SelfSigned.of(depot, new Host(name)).chain()).isEqualTo(first.chain());
  }

  @Test
  void anAuthorityThatThisMachineTrustsIsNotThereforePublic() throws Exception {
    var store = KeyStore.getInstance("PKCS12");
    store.load(null, null);
    store.setCertificateEntry("company", Pem.certificates(folder.resolve("root.crt")).get(0));
    Path file = folder.resolve("cacerts");
    try (var out = Files.newOutputStream(file)) {
      store.store(out, "changeit".toCharArray());
    }
    System.setProperty("javax.net.ssl.trustStore", file.toString());
    System.setProperty("javax.net.ssl.trustStorePassword", "changeit");
    try {
      for (String certificate : List.of("ec.crt", "alone.crt")) {
        assertThat(read("a.fleet.example", certificate, "ec.key").trustedPem())
            .contains(Files.readString(folder.resolve("root.crt")));
      }
      assertThat(read("a.fleet.example", "public.crt", "ec.key").trustedPem()).isEmpty();
    } finally {
      System.clearProperty("javax.net.ssl.trustStore");
      System.clearProperty("javax.net.ssl.trustStorePassword");
    }
  }

  @Test
  void onlyALoopbackNameStaysOnLoopback() {
    assertThat(List.of("localhost", "127.0.0.2", "::1", "127.example", "192.0.2.7"))
        .map(name -> new Host(name).bindAddress())
        .containsExactly("127.0.0.1", "127.0.0.2", "::1", "0.0.0.0", "0.0.0.0");
  }
}
