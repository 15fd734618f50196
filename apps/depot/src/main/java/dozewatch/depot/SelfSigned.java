package dozewatch.depot;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.bouncycastle.asn1.x500.X500Name;

/** The certificate that a depot which was given none shows to its vehicles. */
public final class SelfSigned {
  /** Each vehicle holds a copy, so one that expired would cut off the whole fleet. */
  static final Duration LASTS = Duration.ofDays(20 * 365 + 5);

  /** A vehicle's clock may be behind. */
  private static final Duration BACKDATED = Duration.ofDays(365);

  private SelfSigned() {}

  public static Identity of(DepotFolder depot, Host host)
      throws IOException, GeneralSecurityException {
    Path certificate = depot.tls(host, ".crt");
    Path key = depot.tls(host, ".key");
    if (!Files.exists(certificate)) {
      KeyPair keys = Certificates.newKeys();
      var name = new X500Name("O=dozewatch depot");
      Instant now = Instant.now();
      var draft =
          Certificates.begin(name, name, keys.getPublic(), now.minus(BACKDATED), now.plus(LASTS));
      PrivateFiles.write(key, Pem.of(keys.getPrivate()));
      PrivateFiles.write(
          certificate,
          Pem.of(
              List.of(Certificates.sign(Certificates.asServer(host, draft), keys.getPrivate()))));
    }
    return Identity.read(host, certificate, key);
  }
}
