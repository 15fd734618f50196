package dozewatch.system.harness;

import dozewatch.cli.Outcome;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** A real nginx, with its files in a test's folder. */
public final class Nginx {
  private Nginx() {}

  /** It also makes fleet.crt and fleet.key there, for 127.0.0.1. */
  public static Launched start(Path folder, String servers) throws Exception {
    String request =
        "openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=test -addext"
            + " subjectAltName=IP:127.0.0.1";
    try (var openssl =
        new Launched(
            folder,
            Map.of(),
            Outcome.words(
                List.of(request.split(" ")),
                List.of(
                    "-keyout",
                    folder.resolve("fleet.key"),
                    "-out",
                    folder.resolve("fleet.crt"))))) {
      openssl.await().succeeded();
    }
    Path config =
        Files.writeString(
            folder.resolve("nginx.conf"),
            """
            daemon off; master_process off; pid nginx.pid; events {}
            http {
              access_log off;
              client_body_temp_path t; proxy_temp_path t; fastcgi_temp_path t; uwsgi_temp_path t; scgi_temp_path t;
              %s
            }
            """
                .formatted(servers));
    return new Launched(
        folder,
        Map.of(),
        Outcome.words(Tools.cached("nginx"), "-p", folder, "-e", "stderr", "-c", config));
  }
}
