package dozewatch.kafka;

import dozewatch.detection.ChannelRole;
import dozewatch.detection.Chunk;
import dozewatch.detection.Session;
import dozewatch.detection.signal.CabInput;
import dozewatch.schemas.Channel;
import dozewatch.schemas.MalformedRecordException;
import dozewatch.schemas.SampleChunk;
import dozewatch.schemas.Samples;
import dozewatch.schemas.WireCodec;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Decodes a value of the samples topic and holds it to the contract's limits. */
public final class ChunkDecoder {
  static final int MAX_RECORD_BYTES = 1 << 20;
  static final int MAX_CHANNELS = 256;
  static final double MAX_CHUNK_S = 60;
  static final double MAX_SESSION_S = 366 * 24 * 3600.0;

  /** Year 0 to year 9999. A wrong clock is welcome, but its times must be printable. */
  private static final long MIN_START_MS = -62_167_219_200_000L;

  private static final long MAX_START_MS = 253_370_764_800_000L;

  private static final int MAX_REMEMBERED = 256;
  private static final int MAX_REMEMBERED_CHARS = 2048;
  private static final Map<Map.Entry<ChannelRole, List<String>>, int[]> CANDIDATES =
      new ConcurrentHashMap<>();

  private ChunkDecoder() {}

  public static Chunk decode(byte @Nullable [] value) throws MalformedRecordException {
    return decode(value, List.of());
  }

  /** Empty for what the job makes a dead letter of. */
  public static Optional<Chunk> decodeIfValid(byte @Nullable [] value) {
    try {
      return Optional.of(decode(value));
    } catch (MalformedRecordException e) {
      return Optional.empty();
    }
  }

  /** With those of the cab's and the {@code wanted} channels that the record has. */
  public static Chunk decode(byte @Nullable [] value, List<String> wanted)
      throws MalformedRecordException {
    return decode(value, channels -> wanted);
  }

  /** With every channel that the record has. */
  public static Chunk decodeWhole(byte @Nullable [] value) throws MalformedRecordException {
    return decode(value, channels -> channels.stream().map(Channel::getName).toList());
  }

  private static Chunk decode(byte @Nullable [] value, Function<List<Channel>, List<String>> wanted)
      throws MalformedRecordException {
    if (value == null) {
      throw new MalformedRecordException("a tombstone: the value is null");
    }
    require(value.length <= MAX_RECORD_BYTES, "larger than the limit of 1 MiB", value.length);
    // Only a registry can say which schema a framed value has.
    SampleChunk record =
        Frames.isFramed(value)
            ? WireCodec.SAMPLES.decode(value)
            : WireCodec.SAMPLES.decodeAnyFormat(value);
    Session session = session(record);
    List<Channel> channels = record.getChannels();
    require(channels.size() <= MAX_CHANNELS, "more than 256 channels", channels.size());
    int bytes = channels.isEmpty() ? 0 : channels.get(0).getSamples().remaining();
    for (Channel channel : channels) {
      int own = channel.getSamples().remaining();
      require(own == bytes, "channels differ in length", own);
    }
    require(bytes % Float.BYTES == 0, "a channel's length in bytes is no multiple of 4", bytes);
    int samples = bytes / Float.BYTES;
    require(samples <= MAX_CHUNK_S * session.rateHz(), "longer than 60 s of samples", samples);
    long first = record.getFirstSample();
    require(
        first >= 0 && first <= MAX_SESSION_S * session.rateHz(),
        "first_sample is negative or more than a year in",
        first);
    boolean last = record.getEndOfSession();
    return samples == 0
        ? Chunk.empty(session, first, last)
        : new Chunk(
            session,
            first,
            pick(ChannelRole.VEOG, channels),
            pick(ChannelRole.EEG, channels),
            others(wanted.apply(channels), channels),
            last);
  }

  private static Session session(SampleChunk record) throws MalformedRecordException {
    for (String name : List.of(record.getSubject(), record.getSession())) {
      require(
          !name.isEmpty() && name.length() <= Session.MAX_NAME_LENGTH,
          "subject and session must have 1 to 256 characters",
          name.length());
    }
    if (!Session.supportsRate(record.getRateHz())) {
      throw new MalformedRecordException("rate_hz is outside 100 to 4096: " + record.getRateHz());
    }
    long startMs = record.getSessionStart().toEpochMilli();
    require(
        startMs >= MIN_START_MS && startMs <= MAX_START_MS,
        "session_start is no time in milliseconds",
        startMs);
    return new Session(
        record.getSubject(), record.getSession(), startMs, record.getRateHz(), record.getReplay());
  }

  private static float[] pick(ChannelRole role, List<Channel> channels)
      throws MalformedRecordException {
    for (Channel channel : channels) {
      if (channel.getName().equals(role.label())) {
        return Samples.microvolts(channel);
      }
    }
    List<String> names = channels.stream().map(Channel::getName).toList();
    int[] found = candidates(role, names);
    if (found.length != 1) {
      throw new MalformedRecordException("needs one " + role.label() + " channel; it has " + names);
    }
    return Samples.microvolts(channels.get(found[0]));
  }

  /**
   * Remembered, since a producer sends the same names ten times a second, and matching them costs
   * more than scoring.
   */
  private static int[] candidates(ChannelRole role, List<String> names) {
    if (names.stream().mapToInt(String::length).sum() > MAX_REMEMBERED_CHARS) {
      return role.candidates(names);
    }
    if (CANDIDATES.size() > MAX_REMEMBERED) {
      CANDIDATES.clear();
    }
    return CANDIDATES.computeIfAbsent(Map.entry(role, names), unused -> role.candidates(names));
  }

  private static Map<String, float[]> others(List<String> wanted, List<Channel> channels) {
    if (wanted.isEmpty() && channels.size() <= 2) {
      return Map.of();
    }
    Map<String, Channel> byName = new HashMap<>();
    channels.forEach(channel -> byName.putIfAbsent(channel.getName(), channel));
    Map<String, float[]> others = new HashMap<>();
    for (String name : CabInput.CHANNELS) {
      Optional.ofNullable(byName.get(name))
          .ifPresent(channel -> others.put(name, Samples.microvolts(channel)));
    }
    for (String name : wanted) {
      if (ChannelRole.named(name).isEmpty()) {
        Optional.ofNullable(byName.get(name))
            .or(
                () ->
                    channels.stream()
                        .filter(c -> name.equalsIgnoreCase(ChannelRole.electrode(c.getName())))
                        .findFirst())
            .ifPresent(channel -> others.put(name, Samples.microvolts(channel)));
      }
    }
    return others;
  }

  private static void require(boolean holds, String reason, long found)
      throws MalformedRecordException {
    if (!holds) {
      throw new MalformedRecordException(reason + ": " + found);
    }
  }
}
