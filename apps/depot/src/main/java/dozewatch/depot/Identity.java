package dozewatch.depot;

import static dozewatch.detection.BadInputException.require;

import java.io.IOException;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.MessageDigest;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import javax.net.ssl.KeyManager;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import javax.net.ssl.X509ExtendedKeyManager;
import javax.net.ssl.X509TrustManager;
import org.bouncycastle.asn1.ASN1ObjectIdentifier;
import org.bouncycastle.asn1.x509.CertificatePolicies;
import org.bouncycastle.cert.jcajce.JcaX509CertificateHolder;
import org.eclipse.jetty.util.ssl.X509;

/** The certificates and key with which the broker and the page prove that they are the host. */
public record Identity(Host host, List<X509Certificate> chain, PrivateKey key) {
  private static final ASN1ObjectIdentifier FORUM_POLICIES = new ASN1ObjectIdentifier("2.23.140.1");

  /** Refuses what every vehicle would refuse later, far from anyone who could mend it. */
  public static Identity read(Host host, Path certificates, Path keyFile)
      throws GeneralSecurityException {
    List<X509Certificate> chain = Pem.certificates(certificates);
    var identity = new Identity(host, chain, Pem.key(keyFile));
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
    require(
        identity.root().isPresent(),
        "vehicles could not check "
            + certificates
            + ". Append the certificates of the authority that signed it, with its root last.");
    return identity;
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

  private static X509TrustManager systemTrust() throws GeneralSecurityException {
    var system = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
    system.init((KeyStore) null);
    return (X509TrustManager) system.getTrustManagers()[0];
  }

  private boolean isTrustedHere() throws GeneralSecurityException {
    try {
      systemTrust().checkServerTrusted(chain.toArray(X509Certificate[]::new), "UNKNOWN");
      return true;
    } catch (CertificateException e) {
      return false;
    }
  }

  /**
   * A company's own authority may be trusted here too. Only a public one states that it follows the
   * CA/Browser Forum's rules, as those oblige it to.
   */
  private boolean isPublic() throws GeneralSecurityException {
    var policies =
        CertificatePolicies.fromExtensions(
            new JcaX509CertificateHolder(chain.get(0)).getExtensions());
    return policies != null
        && Stream.of(policies.getPolicyInformation())
            .anyMatch(policy -> policy.getPolicyIdentifier().on(FORUM_POLICIES))
        && isTrustedHere();
  }

  /** The chain's own, or else the one in this machine's list that the chain leads to. */
  private Optional<X509Certificate> root() throws GeneralSecurityException {
    X509Certificate last = chain.get(chain.size() - 1);
    if (last.getIssuerX500Principal().equals(last.getSubjectX500Principal())) {
      return Optional.of(last);
    }
    return Stream.of(systemTrust().getAcceptedIssuers())
        .filter(known -> chain.stream().anyMatch(own -> isSigned(own, known)))
        .findFirst();
  }

  private static boolean isSigned(X509Certificate certificate, X509Certificate by) {
    try {
      certificate.verify(by.getPublicKey());
      return certificate.getIssuerX500Principal().equals(by.getSubjectX500Principal());
    } catch (GeneralSecurityException e) {
      return false;
    }
  }

  public Instant expiry() {
    return chain.get(0).getNotAfter().toInstant();
  }

  public String fingerprint() throws GeneralSecurityException {
    return fingerprint(chain.get(0));
  }

  /** As a browser shows it. */
  static String fingerprint(X509Certificate certificate) throws GeneralSecurityException {
    return HexFormat.ofDelimiter(":")
        .withUpperCase()
        .formatHex(MessageDigest.getInstance("SHA-256").digest(certificate.getEncoded()));
  }

  /** The root, so that a renewal needs no new files. Vehicles know a public authority's. */
  Optional<String> trustedPem() throws GeneralSecurityException {
    return isPublic() ? Optional.empty() : Optional.of(Pem.of(List.of(root().orElseThrow())));
  }

  SSLContext sslContext() throws IOException, GeneralSecurityException {
    return sslContext(keyManager());
  }

  static SSLContext sslContext(KeyManager keys) throws GeneralSecurityException {
    var context = SSLContext.getInstance("TLS");
    context.init(new KeyManager[] {keys}, null, null);
    return context;
  }

  X509ExtendedKeyManager keyManager() throws IOException, GeneralSecurityException {
    char[] password = PrivateFiles.newSecret().toCharArray();
    var store = KeyStore.getInstance("PKCS12");
    store.load(null, null);
    store.setKeyEntry("depot", key, password, chain.toArray(X509Certificate[]::new));
    var keys = KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
    keys.init(store, password);
    return (X509ExtendedKeyManager) keys.getKeyManagers()[0];
  }

  @Override
  public String toString() {
    return host.name();
  }
}
