package dozewatch.job.state;

import dozewatch.detection.Chunk;
import dozewatch.detection.Stored;
import dozewatch.detection.signal.SessionWindows;
import dozewatch.detection.signal.SessionWindows.Arrival;
import dozewatch.detection.signal.Strip;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.function.Consumer;

/** A session's windows, and where and when the job last heard from it. */
public final class OpenSession {
  public static final long SILENCE_MS = 4000;

  /** Under 10 s, so that a timer that comes each second makes it 10 and never 11. */
  public static final long STATUS_DUE_MS = 9500;

  /**
   * How a chunk reached the job.
   *
   * @param sentMs Kafka's time stamp
   * @param readMs when the job read it
   */
  public record Delivery(int partition, long sentMs, long readMs) {}

  private final SessionWindows windows;
  private final Recount recount;
  private final long statedStartMs;
  private Delivery heard;
  private long patienceMs = SILENCE_MS;
  private long statusMs;
  private boolean isSilent;

  /**
   * @param statedStartMs as its chunks have it, which is not its own if their count started again
   */
  public OpenSession(SessionWindows windows, long statedStartMs, Delivery first) {
    this.windows = windows;
    this.statedStartMs = statedStartMs;
    recount = new Recount(windows.session().rateHz());
    heard = first;
    statusMs = first.readMs;
    windows.copyOrderedTo(recount::onNew);
  }

  public SessionWindows windows() {
    return windows;
  }

  public Recount recount() {
    return recount;
  }

  public long statedStartMs() {
    return statedStartMs;
  }

  /** Of the last chunk that brought something new. */
  public Delivery heard() {
    return heard;
  }

  /** Also hands on the samples themselves, in order and once. Not stored. */
  public void copyOrderedTo(Consumer<Chunk> listener) {
    windows.copyOrderedTo(listener.andThen(recount::onNew));
  }

  public Arrival accept(Chunk sent, Delivery delivery, Consumer<Strip> out) {
    Chunk chunk = sent.in(windows.session());
    long nextBefore = windows.nextSample();
    Arrival arrival =
        windows.accept(
            chunk,
            strip -> {
              statusMs = strip.bringsStatus() ? delivery.readMs : statusMs;
              out.accept(strip);
            });
    if (arrival == Arrival.EARLY || windows.nextSample() > nextBefore) {
      heard = delivery;
      // A producer of long chunks is not silent between them.
      patienceMs = Math.max(SILENCE_MS, (long) (2000 * chunk.length() / chunk.session().rateHz()));
      isSilent = false;
    } else if (chunk.firstSample() < nextBefore) {
      recount.onOld(chunk);
    } else if (arrival == Arrival.IN_ORDER && chunk.last()) {
      heard = delivery;
    }
    return arrival;
  }

  public boolean isSilent() {
    return isSilent;
  }

  /** Whatever a live driver's chunks hold, too little to judge is as good as nothing. */
  public boolean isSilenceDue(long readUpToMs) {
    return (!isSilent && readUpToMs >= heard.readMs + patienceMs)
        || ((isSilent || !windows.session().replay()) && readUpToMs >= statusMs + STATUS_DUE_MS);
  }

  public void reportedSilent(long readUpToMs) {
    isSilent = true;
    statusMs = readUpToMs;
  }

  void writeTo(DataOutput out) throws IOException {
    windows.writeTo(out);
    out.writeLong(statedStartMs);
    out.writeInt(heard.partition);
    out.writeLong(heard.sentMs);
    out.writeLong(heard.readMs);
    store(Stored.to(out));
  }

  static OpenSession read(DataInput in, int format) throws IOException {
    SessionWindows windows = SessionWindows.read(in, format);
    if (format < 3) {
      return readBeforeRecounts(windows, in);
    }
    var session =
        new OpenSession(
            windows, in.readLong(), new Delivery(in.readInt(), in.readLong(), in.readLong()));
    session.store(Stored.from(in, format));
    return session;
  }

  private void store(Stored stored) {
    patienceMs = stored.of(patienceMs);
    statusMs = stored.of(statusMs);
    isSilent = stored.of(isSilent);
    recount.store(stored);
  }

  private static OpenSession readBeforeRecounts(SessionWindows windows, DataInput in)
      throws IOException {
    int partition = in.readInt();
    long heardMs = in.readLong();
    var session =
        new OpenSession(
            windows, windows.session().startMs(), new Delivery(partition, heardMs, heardMs));
    session.patienceMs = in.readLong();
    long reportedQuietMs = in.readLong();
    if (reportedQuietMs > 0) {
      session.reportedSilent(heardMs + reportedQuietMs);
    }
    return session;
  }
}
