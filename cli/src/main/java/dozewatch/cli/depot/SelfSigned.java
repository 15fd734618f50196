package dozewatch.cli.depot;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.SecureRandom;
import java.security.spec.ECGenParameterSpec;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Date;
import java.util.List;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.ExtendedKeyUsage;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.asn1.x509.KeyPurposeId;
import org.bouncycastle.cert.X509CertificateHolder;
import org.bouncycastle.cert.jcajce.JcaX509CertificateConverter;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;
import org.bouncycastle.util.IPAddress;

/** The certificate of a depot that was given none. */
public final class SelfSigned {
  /** Each vehicle holds a copy, so one that expired would cut off the whole fleet. */
  private static final int YEARS = 20;

  private SelfSigned() {}

  /** One is kept for each host, so that a mistyped name loses nothing. */
  public static Identity of(DepotFolder depot, Host host)
      throws IOException, GeneralSecurityException, OperatorCreationException {
    String name = host.name().replace(':', '_');
    Path certificate = Files.createDirectories(depot.tls()).resolve(name + ".crt");
    Path key = depot.tls().resolve(name + ".key");
    if (!Files.exists(certificate)) {
      Identity made = make(host);
      PrivateFiles.write(key, made.keyPem());
      PrivateFiles.write(certificate, made.chainPem());
    }
    return Identity.read(host, certificate, key);
  }

  private static Identity make(Host host)
      throws IOException, GeneralSecurityException, OperatorCreationException {
    var generator = KeyPairGenerator.getInstance("EC");
    generator.initialize(new ECGenParameterSpec("secp256r1"));
    KeyPair keys = generator.generateKeyPair();
    var name = new X500Name("O=dozewatch depot");
    var now = ZonedDateTime.now(ZoneOffset.UTC);
    int kind = IPAddress.isValid(host.name()) ? GeneralName.iPAddress : GeneralName.dNSName;
    X509CertificateHolder certificate =
        new JcaX509v3CertificateBuilder(
                name,
                new BigInteger(127, new SecureRandom()),
                // A vehicle's clock may be behind.
                Date.from(now.minusYears(1).toInstant()),
                Date.from(now.plusYears(YEARS).toInstant()),
                name,
                keys.getPublic())
            .addExtension(
                Extension.subjectAlternativeName,
                false,
                new GeneralNames(new GeneralName(kind, host.name())))
            .addExtension(Extension.basicConstraints, true, new BasicConstraints(false))
            .addExtension(
                Extension.extendedKeyUsage,
                false,
                new ExtendedKeyUsage(KeyPurposeId.id_kp_serverAuth))
            .build(new JcaContentSignerBuilder("SHA256withECDSA").build(keys.getPrivate()));
    return new Identity(
        host,
        List.of(new JcaX509CertificateConverter().getCertificate(certificate)),
        keys.getPrivate());
  }
}
