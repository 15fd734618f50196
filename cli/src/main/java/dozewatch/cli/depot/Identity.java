package dozewatch.cli.depot;

import static dozewatch.detection.BadInputException.require;

import dozewatch.detection.BadInputException;
import dozewatch.recordings.channels.FileErrors;
import java.io.IOException;
import java.io.StringReader;
import java.io.StringWriter;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.MessageDigest;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509TrustManager;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.asn1.x9.X9ObjectIdentifiers;
import org.bouncycastle.cert.X509CertificateHolder;
import org.bouncycastle.cert.jcajce.JcaX509CertificateConverter;
import org.bouncycastle.openssl.PEMKeyPair;
import org.bouncycastle.openssl.PEMParser;
import org.bouncycastle.openssl.jcajce.JcaPEMKeyConverter;
import org.bouncycastle.util.io.pem.PemObject;
import org.bouncycastle.util.io.pem.PemWriter;
import org.eclipse.jetty.util.ssl.X509;

/** The certificates and key with which the broker and the page prove that they are the host. */
public record Identity(Host host, List<X509Certificate> chain, PrivateKey key) {
  /** Refuses what every vehicle would refuse later, far from anyone who could mend it. */
  public static Identity read(Host host, Path certificates, Path keyFile)
      throws GeneralSecurityException {
    List<X509Certificate> chain = new ArrayList<>();
    for (Object found : readPem(certificates)) {
      if (found instanceof X509CertificateHolder certificate) {
        chain.add(new JcaX509CertificateConverter().getCertificate(certificate));
      }
    }
    require(!chain.isEmpty(), certificates + " holds no certificate in PEM form.");
    var identity = new Identity(host, chain, readKey(keyFile));
    X509Certificate own = chain.get(0);
    require(
        identity.keyFits(),
        keyFile + " is not the key of the first certificate in " + certificates + ".");
    require(
        new X509(host.name(), own).matches(host.name()),
        certificates + " is no certificate for " + host.name() + ". Check --host.");
    require(
        identity.expiry().isAfter(Instant.now()),
        certificates + " expired at " + identity.expiry() + ". Renew it.");
    X509Certificate root = chain.get(chain.size() - 1);
    require(
        identity.isPubliclyTrusted()
            || root.getIssuerX500Principal().equals(root.getSubjectX500Principal()),
        "vehicles could not check "
            + certificates
            + ". Append the certificates of the authority that signed it, with its root last.");
    return identity;
  }

  private static PrivateKey readKey(Path file) {
    for (Object found : readPem(file)) {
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

  private static List<Object> readPem(Path file) {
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

  private boolean keyFits() throws GeneralSecurityException {
    require(
        List.of("RSA", "EC").contains(key.getAlgorithm()),
        "browsers take RSA and EC keys, and this one is " + key.getAlgorithm() + ".");
    var signature =
        Signature.getInstance(
            key.getAlgorithm().equals("EC") ? "SHA256withECDSA" : "SHA256withRSA");
    signature.initSign(key);
    byte[] signed = signature.sign();
    try {
      signature.initVerify(chain.get(0).getPublicKey());
      return signature.verify(signed);
    } catch (GeneralSecurityException e) {
      return false;
    }
  }

  private boolean isPubliclyTrusted() throws GeneralSecurityException {
    var system = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
    system.init((KeyStore) null);
    try {
      ((X509TrustManager) system.getTrustManagers()[0])
          .checkServerTrusted(chain.toArray(X509Certificate[]::new), "UNKNOWN");
      return true;
    } catch (CertificateException e) {
      return false;
    }
  }

  public Instant expiry() {
    return chain.get(0).getNotAfter().toInstant();
  }

  /** As a browser shows it. */
  public String fingerprint() throws GeneralSecurityException {
    return HexFormat.ofDelimiter(":")
        .withUpperCase()
        .formatHex(MessageDigest.getInstance("SHA-256").digest(chain.get(0).getEncoded()));
  }

  /** The root, so that a renewal needs no new files. Vehicles know a public authority's. */
  Optional<String> trustedPem() throws IOException, GeneralSecurityException {
    return isPubliclyTrusted()
        ? Optional.empty()
        : Optional.of(pem("CERTIFICATE", chain.get(chain.size() - 1).getEncoded()));
  }

  String chainPem() throws IOException, GeneralSecurityException {
    var text = new StringBuilder();
    for (X509Certificate certificate : chain) {
      text.append(pem("CERTIFICATE", certificate.getEncoded()));
    }
    return text.toString();
  }

  String keyPem() throws IOException {
    return pem("PRIVATE KEY", key.getEncoded());
  }

  private static String pem(String type, byte[] content) throws IOException {
    var text = new StringWriter();
    try (var writer = new PemWriter(text)) {
      writer.writeObject(new PemObject(type, content));
    }
    return text.toString();
  }

  public SSLContext sslContext() throws IOException, GeneralSecurityException {
    char[] password = PrivateFiles.newSecret().toCharArray();
    var store = KeyStore.getInstance("PKCS12");
    store.load(null, null);
    store.setKeyEntry("depot", key, password, chain.toArray(X509Certificate[]::new));
    var keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
    keys.init(store, password);
    var context = SSLContext.getInstance("TLS");
    context.init(keys.getKeyManagers(), null, null);
    return context;
  }

  @Override
  public String toString() {
    return host.name();
  }
}
