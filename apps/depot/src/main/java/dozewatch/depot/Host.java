package dozewatch.depot;

import static dozewatch.detection.BadInputException.require;

import dozewatch.detection.BadInputException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.Locale;
import org.bouncycastle.util.IPAddress;

/** The name or address by which vehicles and desks reach a depot. */
public record Host(String name) {
  public Host {
    name = name.toLowerCase(Locale.ROOT).replaceFirst("^\\[(.*)]$", "$1");
    require(
        IPAddress.isValid(name) || name.matches("[a-z0-9][a-z0-9-]*(\\.[a-z0-9][a-z0-9-]*)*"),
        "--host takes a name such as depot.example, or an IP address, with no port.");
    require(
        !name.matches("[0.:]+"),
        "--host "
            + name
            + " is nobody's address. Give the name by which vehicles reach the depot.");
  }

  /**
   * A name need not resolve to an interface here: a router may forward it, and Debian gives a
   * machine's own name a loopback address.
   */
  String bindAddress() {
    if (name.equals("localhost")) {
      return "127.0.0.1";
    }
    return name.matches("127(\\.\\d+){3}|::1") ? name : "0.0.0.0";
  }

  public String withPort(int port) {
    return withPort(name, port);
  }

  static String withPort(String host, int port) {
    return (host.contains(":") ? "[" + host + "]" : host) + ":" + port;
  }

  /** Before anything starts, and in plainer words than Kafka's. */
  public void requireFree(String flag, int port) {
    require(port >= 1 && port <= 65_535, flag + " takes 1 to 65535.");
    try (var socket = new ServerSocket()) {
      socket.bind(new InetSocketAddress(bindAddress(), port));
    } catch (IOException e) {
      throw new BadInputException(
          "cannot listen on port %d (%s). Pass another %s.".formatted(port, e.getMessage(), flag),
          e);
    }
  }
}
