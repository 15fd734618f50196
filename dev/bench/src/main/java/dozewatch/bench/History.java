package dozewatch.bench;

import dozewatch.detection.Chunk;
import dozewatch.embedded.Lifetime;
import dozewatch.job.history.tables.ResultFolder;
import dozewatch.recordings.drive.Drive;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** {@code rescore} beside {@code detect}, each a process of its own, timed from start to exit. */
public final class History {
  private static final Pattern FULL_COLLECTION = Pattern.compile("Pause Full.*->(\\d+)M");

  private History() {}

  /**
   * @param drives are linked to again and again, until they make up the hours
   */
  public static void measure(List<Drive> drives, double hours, Figures figures) throws Exception {
    try (var lifetime = new Lifetime()) {
      Path scratch = lifetime.scratch("history");
      Path all = Files.createDirectory(scratch.resolve("all"));
      Path tenth = Files.createDirectory(scratch.resolve("tenth"));
      double seconds = 0;
      int files = 0;
      for (; seconds < hours * 3600; files++) {
        Drive drive = drives.get(files % drives.size());
        Path file = Path.of(drive.origin()).toAbsolutePath();
        for (Path folder : files % 10 == 0 ? List.of(all, tenth) : List.of(all)) {
          Files.createSymbolicLink(folder.resolve(files + "-" + file.getFileName()), file);
        }
        seconds += drive.durationS();
      }
      Path csv = scratch.resolve("detected.csv");
      double detectS =
          Child.run(
              command(dozewatch(), "detect", all, "--format=csv").redirectOutput(csv.toFile()));
      Path out = scratch.resolve("out");
      double rescoreS = Child.run(command(dozewatch(), "rescore", all, "--out", out));
      check(out, csv);
      figures.put("history_files", files);
      figures.put("history_detect", seconds / detectS);
      figures.put("history_rescore", seconds / rescoreS);
      figures.put("history_heap_mb", heapMb(all));
      figures.put("history_heap_of_a_tenth_mb", heapMb(tenth));
    }
  }

  /** The latest live alert while a range of the topic is scored on the same machine. */
  public static void besideLive(Workload live, Workload past, Figures figures) throws Exception {
    try (var rig = new Rig()) {
      rig.startProduction();
      rig.fill(past, History::asPast);
      rig.awaitEnded("past", past.drivers());
      var rescore =
          command(
              dozewatch(),
              "rescore",
              "--bootstrap-servers",
              rig.kafka.bootstrapServers(),
              "--out",
              rig.scratch("range"));
      rig.playBeside("range", live, figures, () -> Child.run(rescore));
    }
  }

  private static Chunk asPast(Chunk chunk) {
    int driver = Workload.driverOf(chunk.session().subject());
    return chunk.in(Workload.session("past-" + driver, "past", false));
  }

  /** A fast wrong run fails here. */
  private static void check(Path out, Path detected) throws IOException {
    var rows = new AtomicLong();
    new ResultFolder(out.toString()).read(ResultFolder.EPISODES, row -> rows.incrementAndGet());
    long expected = Files.readAllLines(detected).size() - 1L;
    if (rows.get() != expected) {
      throw new IllegalStateException(
          "rescore's %d episodes are not the %d of detect".formatted(rows.get(), expected));
    }
  }

  /** The most kept after a full collection. In a run of its own, since those take time. */
  private static double heapMb(Path files) throws Exception {
    Path log = Path.of(files + ".gc");
    List<String> logging = dozewatch();
    logging.add(1, "-Xlog:gc:file=\"" + log + "\"");
    Process process = command(logging, "rescore", files, "--out", files + ".out").start();
    try {
      String jcmd = Path.of(System.getProperty("java.home"), "bin", "jcmd").toString();
      while (!process.waitFor(3, TimeUnit.SECONDS)) {
        command(List.of(jcmd), process.pid(), "GC.run").start().waitFor();
      }
    } finally {
      process.destroy();
    }
    return FULL_COLLECTION
        .matcher(Files.readString(log))
        .results()
        .mapToDouble(found -> Double.parseDouble(found.group(1)))
        .max()
        .orElse(Double.NaN);
  }

  /** With the script's options, less those that size the heap for the benchmark itself. */
  private static List<String> dozewatch() {
    List<String> command = Child.java("-XX:(?!.*(Survivor|FlightRecord)).*");
    command.add("dozewatch.cli.Main");
    return command;
  }

  private static ProcessBuilder command(List<String> program, Object... words) {
    return new ProcessBuilder(
            Stream.concat(program.stream(), Stream.of(words).map(String::valueOf)).toList())
        .redirectOutput(ProcessBuilder.Redirect.DISCARD)
        .redirectError(ProcessBuilder.Redirect.DISCARD);
  }
}
