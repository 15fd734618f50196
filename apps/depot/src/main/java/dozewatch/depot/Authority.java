package dozewatch.depot;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.List;
import javax.net.ssl.SSLContext;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralSubtree;
import org.bouncycastle.asn1.x509.KeyUsage;
import org.bouncycastle.asn1.x509.NameConstraints;
import org.bouncycastle.cert.jcajce.JcaX509ExtensionUtils;
import org.bouncycastle.util.IPAddress;
import org.eclipse.jetty.util.ssl.SslContextFactory.X509ExtendedKeyManagerWrapper;

/**
 * The depot's own certificate authority, which a desk installs once. It signs the page's
 * certificate, and renews that while the depot runs. Vehicles keep to {@link SelfSigned}'s.
 */
public final class Authority {
  /** Apple's systems refuse a server's certificate that lasts over 825 days. */
  private static final Duration PAGE_LASTS = Duration.ofDays(397);

  private static final Duration RENEW_WITHIN = Duration.ofDays(30);

  /** A desk's clock may be behind. */
  private static final Duration BACKDATED = Duration.ofDays(7);

  private final Identity server;
  private final InstantSource clock;
  private final Path file;
  private final Path pageFile;
  private final X509Certificate root;
  private final PrivateKey key;
  private X509Certificate page;

  /**
   * @param server the page has the same host and key
   */
  public Authority(DepotFolder depot, Identity server, InstantSource clock)
      throws IOException, GeneralSecurityException {
    this.server = server;
    this.clock = clock;
    file = depot.tls(server.host(), "_authority.crt");
    pageFile = depot.tls(server.host(), "_page.crt");
    Path keyFile = depot.tls(server.host(), "_authority.key");
    if (!Files.exists(file)) {
      KeyPair keys = Certificates.newKeys();
      Files.deleteIfExists(pageFile);
      PrivateFiles.write(keyFile, Pem.of(keys.getPrivate()));
      PrivateFiles.write(file, Pem.of(List.of(makeRoot(keys))));
    }
    root = Pem.certificates(file).get(0);
    key = Pem.key(keyFile);
    page = Files.exists(pageFile) ? Pem.certificates(pageFile).get(0) : issue();
    if (!page.getPublicKey().equals(server.chain().get(0).getPublicKey())) {
      page = issue();
    }
  }

  public Path file() {
    return file;
  }

  public String fingerprint() throws GeneralSecurityException {
    return Identity.fingerprint(root);
  }

  String pem() throws GeneralSecurityException {
    return Pem.of(List.of(root));
  }

  private X509Certificate makeRoot(KeyPair keys) throws IOException, GeneralSecurityException {
    // Some browsers refuse a second authority of the same name.
    var name =
        new X500Name("O=dozewatch,CN=dozewatch depot " + PrivateFiles.newSecret().substring(0, 8));
    Instant now = clock.instant();
    return Certificates.sign(
        Certificates.begin(
                name, name, keys.getPublic(), now.minus(BACKDATED), now.plus(SelfSigned.LASTS))
            .addExtension(Extension.basicConstraints, true, new BasicConstraints(0))
            .addExtension(Extension.keyUsage, true, new KeyUsage(KeyUsage.keyCertSign))
            .addExtension(
                Extension.subjectKeyIdentifier,
                false,
                new JcaX509ExtensionUtils().createSubjectKeyIdentifier(keys.getPublic()))
            .addExtension(Extension.nameConstraints, true, onlyFor(server.host().name())),
        keys.getPrivate());
  }

  /** So that a desk which installs it does not let the depot's key vouch for other sites. */
  private static NameConstraints onlyFor(String host) {
    boolean isAddress = IPAddress.isValid(host);
    String addresses = isAddress ? host + (host.contains(":") ? "/128" : "/32") : "0.0.0.0/32";
    return new NameConstraints(
        new GeneralSubtree[] {
          new GeneralSubtree(new GeneralName(GeneralName.dNSName, isAddress ? "invalid" : host)),
          new GeneralSubtree(new GeneralName(GeneralName.iPAddress, addresses))
        },
        null);
  }

  private X509Certificate issue() throws IOException, GeneralSecurityException {
    Instant from = clock.instant().minus(BACKDATED);
    var draft =
        Certificates.begin(
                X500Name.getInstance(root.getSubjectX500Principal().getEncoded()),
                new X500Name("O=dozewatch depot"),
                server.chain().get(0).getPublicKey(),
                from,
                from.plus(PAGE_LASTS))
            .addExtension(
                Extension.authorityKeyIdentifier,
                false,
                new JcaX509ExtensionUtils().createAuthorityKeyIdentifier(root.getPublicKey()));
    X509Certificate issued = Certificates.sign(Certificates.asServer(server.host(), draft), key);
    PrivateFiles.write(pageFile, Pem.of(List.of(issued)));
    return issued;
  }

  /** Renews the page's certificate if that is due. */
  synchronized void renew() throws IOException, GeneralSecurityException {
    Instant now = clock.instant();
    // The second happens when a clock that was far ahead has been put right.
    if (page.getNotAfter().toInstant().isBefore(now.plus(RENEW_WITHIN))
        || page.getNotBefore().toInstant().isAfter(now)) {
      page = issue();
    }
  }

  /** Each new connection gets the server's key, with the page's newest certificate. */
  SSLContext sslContext() throws IOException, GeneralSecurityException {
    return Identity.sslContext(
        new X509ExtendedKeyManagerWrapper(server.keyManager()) {
          @Override
          public X509Certificate[] getCertificateChain(String alias) {
            synchronized (Authority.this) {
              return new X509Certificate[] {page, root};
            }
          }
        });
  }
}
