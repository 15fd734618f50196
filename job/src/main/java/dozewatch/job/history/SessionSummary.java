package dozewatch.job.history;

import dozewatch.detection.scoring.ModelLibrary;
import dozewatch.job.history.source.Note;
import dozewatch.job.history.source.Range;
import dozewatch.job.history.tables.SessionRow;
import dozewatch.job.state.Opens;
import dozewatch.job.state.Outgoing;
import dozewatch.schemas.MalformedRecordException;
import dozewatch.schemas.StatusRecord;
import dozewatch.schemas.WireCodec;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.StreamSupport;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.state.MapState;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.streaming.api.functions.co.KeyedCoProcessFunction;
import org.apache.flink.util.Collector;
import org.jspecify.annotations.Nullable;

/** Joins a session's statuses with the source's notes of it, whichever come first, into its row. */
final class SessionSummary extends KeyedCoProcessFunction<String, Outgoing, Note, SessionRow> {
  private static final long END_OF_INPUT = Long.MAX_VALUE;
  private static final long serialVersionUID = 1L;

  private final ModelLibrary models;
  private final Range range;
  private final boolean areFiles;

  /** By start, since a topic can hold several sessions of one name. */
  private transient MapState<Long, SessionTally> tallies;

  private transient ListState<Note> notes;

  SessionSummary(ModelLibrary models, Range range, boolean areFiles) {
    this.models = models;
    this.range = range;
    this.areFiles = areFiles;
  }

  static String keyOf(Note note) {
    return key(note.subject(), note.session());
  }

  static String keyOf(Outgoing status) throws MalformedRecordException {
    return key(status.subject(), WireCodec.STATUS.decode(status.value()).getSession());
  }

  private static String key(String subject, String session) {
    return subject.length() + ":" + subject + session;
  }

  @Opens
  @Override
  public void open(OpenContext context) {
    tallies =
        getRuntimeContext()
            .getMapState(new MapStateDescriptor<>("tallies", Long.class, SessionTally.class));
    notes = getRuntimeContext().getListState(new ListStateDescriptor<>("notes", Note.class));
  }

  @Override
  public void processElement1(Outgoing encoded, Context context, Collector<SessionRow> out)
      throws Exception {
    StatusRecord status = WireCodec.STATUS.decode(encoded.value());
    long startMs = status.getSessionStart().toEpochMilli();
    SessionTally tally = Objects.requireNonNullElseGet(tallies.get(startMs), SessionTally::new);
    tally.add(status, range);
    tallies.put(startMs, tally);
    if (tally.hasEnded) {
      settleFile(context, out);
    }
  }

  @Override
  public void processElement2(Note note, Context context, Collector<SessionRow> out)
      throws Exception {
    notes.add(note);
    context.timerService().registerEventTimeTimer(END_OF_INPUT);
    settleFile(context, out);
  }

  /** At once, so that the state does not grow with the number of files. */
  private void settleFile(Context context, Collector<SessionRow> out) throws Exception {
    if (areFiles
        && notes.get().iterator().hasNext()
        && !tallies.isEmpty()
        && tallies.values().iterator().next().hasEnded) {
      context.timerService().deleteEventTimeTimer(END_OF_INPUT);
      emit(out);
    }
  }

  @Override
  public void onTimer(long timeMs, OnTimerContext context, Collector<SessionRow> out)
      throws Exception {
    emit(out);
  }

  private void emit(Collector<SessionRow> out) throws Exception {
    List<Note> told = StreamSupport.stream(notes.get().spliterator(), false).toList();
    if (tallies.isEmpty() && (areFiles || !told.get(0).error().isEmpty())) {
      out.collect(row(told, null, new SessionTally()));
    }
    for (Map.Entry<Long, SessionTally> tally : tallies.entries()) {
      if (tally.getValue().isInRange) {
        out.collect(row(told, Instant.ofEpochMilli(tally.getKey()), tally.getValue()));
      }
    }
    tallies.clear();
    notes.clear();
  }

  private SessionRow row(List<Note> told, @Nullable Instant start, SessionTally tally) {
    Note note = told.get(0);
    List<String> warnings = new ArrayList<>(note.warnings());
    tally.warnings.values().stream().sorted().forEach(warnings::add);
    if (told.size() > 1) {
      warnings.add(
          "its chunks lie in several partitions, so they were read out of order and dozes can be"
              + " missing");
    }
    if (tally.shutS >= 0
        && start != null
        && start.toEpochMilli() + tally.shutS * 1000 < range.toMs()) {
      warnings.add("a doze was still under way, and is left out");
    }
    String error =
        start == null && note.error().isEmpty()
            ? "the job refused its samples. Is its name over 256 characters?"
            : note.error();
    return new SessionRow(
        told.stream().map(Note::input).sorted().collect(Collectors.joining(" ")),
        note.subject(),
        note.subject().isEmpty() ? "" : note.session(),
        start,
        tally.seconds / 3600,
        tally.seconds > 0 ? tally.watchedS / tally.seconds : 0,
        models.forSubject(note.subject()).version(),
        models.sensitivity().name().toLowerCase(Locale.ROOT),
        warnings.isEmpty() ? null : String.join("\n", warnings),
        error.isEmpty() ? null : error);
  }
}
