package dozewatch.detection.scoring;

import dozewatch.detection.BadInputException;
import dozewatch.detection.ModelFolder;
import dozewatch.detection.eyes.Sensitivity;
import java.io.IOException;
import java.io.Serializable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Which models score whom. It holds their bytes, so task managers need no shared folder. */
public record ModelLibrary(
    ModelSet fallback, Map<String, ModelSet> bySubject, Sensitivity sensitivity)
    implements Serializable {

  public static ModelLibrary shipped() {
    return new ModelLibrary(ModelSet.shipped(), Map.of(), Sensitivity.NORMAL);
  }

  /**
   * Reads a folder's own models, if any, as the default, and each subfolder as the models of the
   * subject that it is named for. Every model is tried once, so a misfit is refused here.
   */
  public static ModelLibrary read(Path folder) {
    Map<String, ModelSet> bySubject = new HashMap<>();
    for (Path subfolder : subfolders(folder)) {
      bySubject.put(subfolder.getFileName().toString(), readAndTry(subfolder));
    }
    boolean hasOwn = Files.exists(folder.resolve(ModelFolder.MANIFEST));
    if (!hasOwn && (bySubject.isEmpty() || Files.exists(folder.resolve("alpha.onnx")))) {
      throw new BadInputException(
          folder + " has no manifest.json. Pass --models a folder that training wrote.");
    }
    return new ModelLibrary(
        hasOwn ? readAndTry(folder) : ModelSet.shipped(), bySubject, Sensitivity.NORMAL);
  }

  public ModelLibrary at(Sensitivity other) {
    return new ModelLibrary(fallback, bySubject, other);
  }

  public ModelSet forSubject(String subject) {
    return bySubject.getOrDefault(subject, fallback);
  }

  private static ModelSet readAndTry(Path folder) {
    ModelSet models = ModelSet.read(ModelFolder.at(folder));
    for (Task task : Task.values()) {
      models
          .model(task)
          .networks()
          .forEach(network -> new Classifier(network, Placement.CPU).close());
    }
    return models;
  }

  private static List<Path> subfolders(Path folder) {
    try (Stream<Path> entries = Files.list(folder)) {
      return entries
          .filter(Files::isDirectory)
          .filter(path -> !path.getFileName().toString().startsWith("."))
          .sorted()
          .toList();
    } catch (IOException e) {
      throw new BadInputException("--models " + folder + " is not a readable folder.", e);
    }
  }
}
