package dozewatch.depot;

import static dozewatch.detection.BadInputException.require;

import dozewatch.detection.BadInputException;
import dozewatch.recordings.channels.FileErrors;
import java.io.IOException;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.asn1.x9.X9ObjectIdentifiers;
import org.bouncycastle.cert.X509CertificateHolder;
import org.bouncycastle.cert.jcajce.JcaX509CertificateConverter;
import org.bouncycastle.openssl.PEMKeyPair;
import org.bouncycastle.openssl.PEMParser;
import org.bouncycastle.openssl.jcajce.JcaPEMKeyConverter;

/** Reads and writes certificates and keys in PEM form. */
final class Pem {
  private Pem() {}

  static List<X509Certificate> certificates(Path file) throws GeneralSecurityException {
    List<X509Certificate> chain = new ArrayList<>();
    for (Object found : read(file)) {
      if (found instanceof X509CertificateHolder certificate) {
        chain.add(new JcaX509CertificateConverter().getCertificate(certificate));
      }
    }
    require(!chain.isEmpty(), file + " holds no certificate in PEM form.");
    return chain;
  }

  static PrivateKey key(Path file) {
    for (Object found : read(file)) {
      Object key = found instanceof PEMKeyPair pair ? pair.getPrivateKeyInfo() : found;
      if (key instanceof PrivateKeyInfo info) {
        return FileErrors.reading(
            file.toString(),
            () ->
                new JcaPEMKeyConverter()
                    .setAlgorithmMapping(X9ObjectIdentifiers.id_ecPublicKey, "EC")
                    .getPrivateKey(info));
      }
    }
    throw new BadInputException(file + " holds no private key in PEM form without a passphrase.");
  }

  private static List<Object> read(Path file) {
    byte[] bytes = FileErrors.reading(file.toString(), () -> Files.readAllBytes(file));
    String text = new String(bytes, StandardCharsets.UTF_8).replace("\uFEFF", "");
    List<Object> found = new ArrayList<>();
    try (var parser = new PEMParser(new StringReader(text))) {
      for (Object next = parser.readObject(); next != null; next = parser.readObject()) {
        found.add(next);
      }
    } catch (IOException | RuntimeException e) {
      // The cause is left off: it may quote the key.
      throw new BadInputException(file + " is no whole PEM file. Copy it again.");
    }
    return found;
  }

  static String of(List<X509Certificate> certificates) throws GeneralSecurityException {
    var text = new StringBuilder();
    for (X509Certificate certificate : certificates) {
      text.append(pem("CERTIFICATE", certificate.getEncoded()));
    }
    return text.toString();
  }

  static String of(PrivateKey key) {
    return pem("PRIVATE KEY", key.getEncoded());
  }

  private static String pem(String type, byte[] content) {
    String lines = Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(content);
    return "-----BEGIN %s-----\n%s\n-----END %1$s-----\n".formatted(type, lines);
  }
}
