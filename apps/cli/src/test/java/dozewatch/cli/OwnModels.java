package dozewatch.cli;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Consumer;

/** Model folders made from the shipped one. */
public final class OwnModels {
  public static final String ESTIMATORS = "apps/cli/src/test/resources/estimators/";

  private static final Path SHIPPED = Path.of("lib/detection/src/main/resources/dozewatch/models");

  private OwnModels() {}

  public static Path copy(Path folder, String version) throws IOException {
    return copy(folder, manifest -> manifest.put("version", version));
  }

  public static Path copy(Path folder, Consumer<ObjectNode> edit) throws IOException {
    Files.createDirectories(folder);
    for (String file :
        "alpha.onnx rising.onnx falling.onnx alpha-screen.onnx rising-screen.onnx falling-screen.onnx tracker.json"
            .split(" ", -1)) {
      Files.copy(SHIPPED.resolve(file), folder.resolve(file));
    }
    var manifest =
        (ObjectNode) new ObjectMapper().readTree(SHIPPED.resolve("manifest.json").toFile());
    edit.accept(manifest);
    Files.writeString(folder.resolve("manifest.json"), manifest.toString());
    return folder;
  }
}
