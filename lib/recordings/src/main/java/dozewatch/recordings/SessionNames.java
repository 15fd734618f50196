package dozewatch.recordings;

import static dozewatch.detection.BadInputException.require;

import dozewatch.detection.Session;
import dozewatch.recordings.bids.Bids;
import dozewatch.recordings.bids.Bids.Names;
import dozewatch.recordings.channels.Companions;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;

/** Gives each of a command's files a subject and a session, and no two the same. */
public final class SessionNames {
  private final Optional<String> subject;
  private final Optional<String> session;
  private final boolean asBids;
  private final Set<Names> taken = new HashSet<>();

  public SessionNames(Optional<String> subject, Optional<String> session, boolean asBids) {
    for (Optional<String> name : List.of(subject, session)) {
      require(
          name.map(text -> !text.isEmpty() && text.length() <= 200).orElse(true),
          "--subject and --session take 1 to 200 characters.");
    }
    this.subject = subject;
    this.session = session;
    this.asBids = asBids;
  }

  /** Those of an exported session, or else the file's stem. */
  static Names own(Path file, Optional<Session> exported) {
    return exported
        .map(it -> new Names(it.subject(), it.name()))
        .orElseGet(() -> new Names(Companions.stem(file), Companions.stem(file)));
  }

  public Names next(Path file, Consumer<String> warnings) {
    Optional<Names> bids = asBids ? Bids.names(file) : Optional.empty();
    if (asBids && bids.isEmpty()) {
      warnings.accept("its name is no BIDS name, so it keeps its stem");
    }
    Names usual = bids.orElseGet(() -> own(file, Recordings.exportedSession(file)));
    String who = subject.orElse(usual.subject());
    String wanted = session.orElse(usual.session());
    var names = new Names(who, wanted);
    for (int copy = 2; !taken.add(names); copy++) {
      names = new Names(who, wanted + "-" + copy);
    }
    if (!names.session().equals(wanted)) {
      warnings.accept("session %s is taken; this is %s".formatted(wanted, names.session()));
    }
    return names;
  }
}
