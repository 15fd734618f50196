package dozewatch.detection;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/** A manifest and the files that it names, on disk or in the jar. */
public final class ModelFolder {
  public static final String MANIFEST = "manifest.json";

  private interface Opener {
    InputStream open(String file) throws IOException;
  }

  private final String location;
  private final Opener opener;

  private ModelFolder(String location, Opener opener) {
    this.location = location;
    this.opener = opener;
  }

  public static ModelFolder at(Path folder) {
    return new ModelFolder(folder.toString(), file -> Files.newInputStream(folder.resolve(file)));
  }

  public static ModelFolder inJar(Class<?> owner, String path) {
    return new ModelFolder(
        "shipped" + path,
        file -> {
          InputStream in = owner.getResourceAsStream(path + "/" + file);
          if (in == null) {
            throw new NoSuchFileException(file);
          }
          return in;
        });
  }

  public String name(String file) {
    return location + "/" + file;
  }

  /** Refuses a format that is not from 1 to {@code newestFormat}. */
  public JsonNode manifest(int newestFormat) {
    JsonNode manifest;
    try {
      manifest = new ObjectMapper().readTree(bytes(MANIFEST));
    } catch (IOException e) {
      throw refusal("is not valid JSON: " + String.valueOf(e.getMessage()).lines().toList().get(0));
    }
    int format = manifest.path("format").asInt();
    require(
        format >= 1 && format <= newestFormat,
        "needs \"format\": " + newestFormat + "; a higher one needs a newer dozewatch");
    require(!manifest.path("version").asText().isBlank(), "needs a \"version\"");
    return manifest;
  }

  /** The file that a manifest entry names, checked against the entry's checksum. */
  public byte[] checkedFile(JsonNode entry) {
    String file = entry.path("file").asText();
    require(
        file.matches("[\\w-][\\w.-]*"),
        "needs each \"file\" to be a plain file name, not \"" + file + "\"");
    byte[] bytes = bytes(file);
    if (!sha256(bytes).equalsIgnoreCase(entry.path("sha256").asText())) {
      throw new BadInputException(
          name(file) + " does not match the sha256 in its manifest. Copy or train it again.");
    }
    return bytes;
  }

  /** Refuses the manifest unless it holds. */
  public void require(boolean holds, String problem) {
    if (!holds) {
      throw refusal(problem);
    }
  }

  public BadInputException refusal(String problem) {
    return new BadInputException(name(MANIFEST) + " " + problem + ".");
  }

  private byte[] bytes(String file) {
    try (InputStream in = opener.open(file)) {
      return in.readAllBytes();
    } catch (NoSuchFileException e) {
      throw new BadInputException(name(file) + " is missing.", e);
    } catch (IOException e) {
      throw new BadInputException(name(file) + " cannot be read: " + e.getMessage(), e);
    }
  }

  public static String sha256(byte[] bytes) {
    try {
      return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(bytes));
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("every JVM has SHA-256", e);
    }
  }
}
