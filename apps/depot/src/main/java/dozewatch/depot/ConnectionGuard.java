package dozewatch.depot;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import org.apache.kafka.common.Configurable;
import org.apache.kafka.common.errors.SaslAuthenticationException;
import org.apache.kafka.common.security.auth.AuthenticationContext;
import org.apache.kafka.common.security.auth.KafkaPrincipal;
import org.apache.kafka.common.security.authenticator.DefaultKafkaPrincipalBuilder;

/**
 * Ends a connection whose login has been removed or replaced since it was opened.
 *
 * <p>The broker makes one for each connection, asks it who is speaking at each request, and hangs
 * up if it throws. The client then hears that its login is refused. An authorizer could not hang
 * up, and logging in again at intervals would stall a slow link for several round trips.
 */
public final class ConnectionGuard extends DefaultKafkaPrincipalBuilder implements Configurable {
  private Optional<Logins> logins = Optional.empty();

  /** Of every user, since the connection has not said yet whose it is. */
  private Map<String, Instant> addedAtOpening = Map.of();

  public ConnectionGuard() {
    super(null, null);
  }

  @Override
  public void configure(Map<String, ?> config) {
    logins = Optional.of(Logins.of(config));
    try {
      addedAtOpening = logins.orElseThrow().all();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public KafkaPrincipal build(AuthenticationContext context) {
    KafkaPrincipal principal = super.build(context);
    String user = principal.getName();
    try {
      Optional<Instant> added = logins.orElseThrow().added(user);
      if (added.isEmpty() || !added.get().equals(addedAtOpening.get(user))) {
        throw new SaslAuthenticationException(user + " was removed");
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return principal;
  }
}
