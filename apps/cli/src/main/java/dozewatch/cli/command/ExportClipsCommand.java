package dozewatch.cli.command;

import static dozewatch.detection.BadInputException.require;

import dozewatch.cli.options.StoreOption;
import dozewatch.cli.output.Console;
import dozewatch.cli.output.TrainingClip;
import dozewatch.dashboard.store.Clips;
import dozewatch.dashboard.store.Doze;
import dozewatch.dashboard.store.Dozes;
import dozewatch.dashboard.store.Reviews;
import dozewatch.dashboard.store.Store;
import dozewatch.recordings.PlainFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "export-clips",
    description = "Write a store's reviewed clips in the plain form that training reads.",
    footer = {"  dozewatch export-clips --store fleet.db clips/"})
final class ExportClipsCommand extends Subcommand {
  @Mixin StoreOption where;

  @Parameters(paramLabel = "DIR", description = "A new or empty folder.")
  Path folder;

  @Option(names = "--subject", paramLabel = "NAME", description = "Only this driver's.")
  Optional<String> subject = Optional.empty();

  @Override
  void run(Console console) throws IOException {
    if (Files.exists(folder)) {
      require(Files.isDirectory(folder), folder + " is no folder.");
      try (Stream<Path> files = Files.list(folder)) {
        // An earlier export may hold a verdict that has changed since.
        require(files.findAny().isEmpty(), folder + " is not empty. Choose another folder.");
      }
    }
    try (Store store = where.open()) {
      List<Doze> decided =
          new Reviews(store)
              .decided().stream()
                  .filter(doze -> subject.map(doze.subject()::equals).orElse(true))
                  .toList();
      require(!decided.isEmpty(), "the store has no clip that a review found real or false.");
      int written = 0;
      for (Doze doze : decided) {
        Optional<TrainingClip> example =
            new Clips(store)
                .of(doze.dozeId())
                .flatMap(clip -> TrainingClip.of(doze, clip, new Dozes(store).around(doze, clip)));
        if (example.isPresent()) {
          PlainFiles.write(
              folder.resolve(example.get().fileName()),
              example.get().drive(),
              example.get().marks());
          written++;
        }
      }
      if (written < decided.size()) {
        console.warn(
            "%d clip(s) have too little signal around the doze, and are left out."
                .formatted(decided.size() - written));
      }
      console.progress("Wrote %d clip(s) to %s.".formatted(written, folder));
    }
  }
}
