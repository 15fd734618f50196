package dozewatch.depot;

import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import javax.security.auth.callback.Callback;
import javax.security.auth.callback.NameCallback;
import javax.security.auth.callback.UnsupportedCallbackException;
import javax.security.auth.login.AppConfigurationEntry;
import org.apache.kafka.common.security.auth.AuthenticateCallbackHandler;
import org.apache.kafka.common.security.scram.ScramCredentialCallback;
import org.apache.kafka.common.security.scram.ScramLoginModule;

/** The broker makes one, and asks it for a user's hashes at each login. */
public final class LoginHandler implements AuthenticateCallbackHandler {
  private static final String FOLDER = "folder";

  private Optional<Logins> logins = Optional.empty();

  /** As a URI, a path has no quotes that would end it. */
  static String jaasConfig(Logins logins) {
    return "%s required %s=\"%s\";"
        .formatted(ScramLoginModule.class.getName(), FOLDER, logins.folder().toUri());
  }

  @Override
  public void configure(Map<String, ?> config, String mechanism, List<AppConfigurationEntry> jaas) {
    URI folder = URI.create(String.valueOf(jaas.get(0).getOptions().get(FOLDER)));
    logins = Optional.of(new Logins(Path.of(folder)));
  }

  @Override
  public void handle(Callback[] callbacks) throws IOException, UnsupportedCallbackException {
    String user = "";
    for (Callback callback : callbacks) {
      if (callback instanceof NameCallback name) {
        user = name.getDefaultName();
      } else if (callback instanceof ScramCredentialCallback answer) {
        logins.orElseThrow().find(user).ifPresent(answer::scramCredential);
      } else {
        throw new UnsupportedCallbackException(callback);
      }
    }
  }

  @Override
  public void close() {}
}
