package dozewatch.cli.archive;

import dozewatch.detection.ChannelRole;
import dozewatch.detection.Chunk;
import dozewatch.detection.Session;
import dozewatch.recordings.mat.ArchiveOrigin;
import dozewatch.recordings.mat.ArchiveOrigin.Resumption;
import dozewatch.recordings.mat.ArchiveWriter;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;

/** One session's samples on disk, until its length and its channels are known. */
final class SessionSpool {
  private static final int BUFFER_BYTES = 1 << 16;

  private final Session session;
  private final Path file;
  private final Set<String> others = new TreeSet<>();
  private final List<Resumption> resumptions = new ArrayList<>();

  /** So that a fleet's spools need no open files. */
  private final ByteArrayOutputStream buffer = new ByteArrayOutputStream();

  private long stored;
  private long nextSample;

  SessionSpool(Session session, Path file) {
    this.session = session;
    this.file = file;
  }

  /** In order and once. */
  void add(Chunk chunk) throws IOException {
    if (chunk.firstSample() > nextSample) {
      resumptions.add(new Resumption(stored, chunk.firstSample()));
    }
    stored += chunk.length();
    nextSample = chunk.endSample();
    others.addAll(chunk.others().keySet());
    chunk.writeTo(new DataOutputStream(buffer));
    if (buffer.size() > BUFFER_BYTES) {
      flush();
    }
  }

  private void flush() throws IOException {
    Files.write(file, buffer.toByteArray(), StandardOpenOption.CREATE, StandardOpenOption.APPEND);
    buffer.reset();
  }

  ArchiveOrigin origin() {
    return new ArchiveOrigin(session, stored, resumptions);
  }

  void writeTo(Path target, List<ArchiveWriter.Annotation> dozes) throws IOException {
    flush();
    List<String> channels =
        new ArrayList<>(List.of(ChannelRole.VEOG.label(), ChannelRole.EEG.label()));
    channels.addAll(others);
    try (var in =
        new DataInputStream(
            new BufferedInputStream(
                Files.newInputStream(file, StandardOpenOption.DELETE_ON_CLOSE)))) {
      ArchiveWriter.write(
          target,
          origin(),
          channels,
          dozes,
          () -> in.available() > 0 ? Optional.of(Chunk.readFrom(in)) : Optional.empty());
    }
  }
}
