package dozewatch.job.session;

import static org.assertj.core.api.Assertions.assertThat;

import dozewatch.detection.Chunk;
import dozewatch.detection.Session;
import dozewatch.detection.Sketch;
import dozewatch.job.state.Envelope;
import dozewatch.job.state.Unframed;
import dozewatch.kafka.Frames;
import dozewatch.kafka.Records;
import dozewatch.kafka.WriterSchema;
import dozewatch.kafka.WriterSchemas.Answer;
import dozewatch.kafka.WriterSchemas.Awaited;
import dozewatch.kafka.WriterSchemas.Known;
import dozewatch.kafka.WriterSchemas.Unanswered;
import dozewatch.kafka.WriterSchemas.Unknown;
import dozewatch.schemas.WireCodec;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class UnframerTest {
  /** Ours with two fields exchanged, so that its records also parse as ours. */
  private static final WriterSchema EXCHANGED =
      WriterSchema.parse(
          WriterSchema.OURS
              .json()
              .replace("\"subject\"", "\"_\"")
              .replace("\"session\"", "\"subject\"")
              .replace("\"_\"", "\"session\""));

  private static final Chunk CHUNK =
      new Sketch(1, 100).chunks().get(0).in(new Session("anna", "drive", 0, 100, false));

  private final Map<Integer, Answer> answers = new HashMap<>();
  private final Map<Integer, WriterSchema> remembered = new HashMap<>();
  private final List<Unframed> out = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private final Unframer unframer =
      new Unframer(
          id -> answers.getOrDefault(id, new Awaited()), remembered, out::add, warnings::add);

  /** Its first field says anna, and its second drive. */
  private static Envelope framed(int id, long offset, String key) {
    byte[] value = Frames.frame(id, WireCodec.SAMPLES.encode(Records.of(CHUNK)));
    return new Envelope("", 0, offset, 0, key.getBytes(StandardCharsets.UTF_8), value);
  }

  private List<String> seen() {
    return out.stream().map(it -> it.sent().offset() + " " + it.subject() + it.fault()).toList();
  }

  @Test
  void aNewIdWaitsForItsSchemaAndHoldsUpNoOther() {
    answers.put(1, new Known(WriterSchema.OURS));
    unframer.accept(framed(2, 0, "drive"), 0);
    unframer.accept(framed(1, 1, "anna"), 0);
    assertThat(seen()).containsExactly("1 anna");
    assertThat(unframer.held()).map(Envelope::offset).containsExactly(0L);

    answers.put(2, new Known(EXCHANGED));
    unframer.accept(framed(2, 2, "drive"), 10);

    assertThat(seen()).containsExactly("1 anna", "0 drive", "2 drive");
    assertThat(unframer.isWaiting()).isFalse();
    assertThat(remembered).containsEntry(2, EXCHANGED);
  }

  @Test
  void withoutAnAnswerOnlyWhatFitsGoesOn() {
    unframer.accept(framed(2, 0, "drive"), 0);
    unframer.accept(framed(2, 1, "anna"), 0);
    unframer.review(Unframer.PATIENCE_MS - 1);
    assertThat(out).isEmpty();

    unframer.review(Unframer.PATIENCE_MS);
    unframer.accept(framed(2, 2, "anna"), Unframer.PATIENCE_MS);
    assertThat(seen()).containsExactly("1 anna", "2 anna");
    assertThat(warnings).singleElement().asString().contains("schema id 2");

    answers.put(2, new Unanswered("it is down."));
    unframer.review(Unframer.MAX_WAIT_MS);
    assertThat(seen()).endsWith("0 the schema id 2 could not be looked up: it is down.");
    unframer.review(3 * Unframer.MAX_WAIT_MS);
    assertThat(unframer.isWaiting()).isFalse();
  }

  @Test
  void whatAnIdStoodForBeforeARestartServesAtOnceEvenIfTheRegistryHasForgotten() {
    remembered.put(2, EXCHANGED);
    unframer.accept(framed(2, 0, "its vehicle"), 0);
    answers.putAll(Map.of(2, new Unknown("no such id"), 3, new Unknown("no such id")));
    unframer.accept(framed(2, 1, "drive"), 0);
    unframer.accept(framed(3, 2, "anna"), 0);

    assertThat(seen()).containsExactly("0 drive", "1 drive", "2 no such id");
  }

  @Test
  void aFlagIsNeverTakenOnTrust() {
    answers.put(2, new Unanswered("down"));
    for (int fromEnd = 1; fromEnd <= 2; fromEnd++) {
      Envelope flagged = framed(2, fromEnd, "anna");
      flagged.value()[flagged.value().length - fromEnd] = 1;
      unframer.accept(flagged, 0);
    }

    assertThat(out).isEmpty();
    assertThat(unframer.held()).hasSize(2);
  }

  @Test
  void aBacklogThatFitsGoesOnBeforeAnyIsGivenUp() {
    for (int offset = 0; offset < 60_000; offset++) {
      unframer.accept(framed(2, offset, "anna"), 0);
    }

    assertThat(out.stream().filter(it -> it.fault().isEmpty()).count()).isEqualTo(60_000);
  }

  @Test
  void whatIsHeldIsBounded() {
    for (int offset = 0; offset < 50; offset++) {
      unframer.accept(new Envelope("", 0, offset, 0, null, new byte[1 << 20]), 0);
    }

    assertThat(unframer.held()).hasSize(31);
    assertThat(out).hasSize(19).allMatch(it -> it.fault().contains("could not be looked up"));
  }

  @Property(tries = 100, seed = "1")
  void everyRecordComesOutOnceAndAnIdsReadableOnesInOrder(@ForAll long seed) {
    var random = new Random(seed);
    var test = new UnframerTest();
    List<Answer> possible =
        List.of(new Awaited(), new Unanswered("down"), new Known(WriterSchema.OURS));
    long nowMs = 0;
    for (int offset = 0; offset < 200; offset++) {
      nowMs += random.nextInt(400);
      if (random.nextInt(10) == 0) {
        test.answers.put(random.nextInt(4), possible.get(random.nextInt(3)));
      }
      test.unframer.accept(framed(random.nextInt(4), offset, "anna"), nowMs);
    }
    test.unframer.review(nowMs + Unframer.PATIENCE_MS);

    assertThat(test.out).hasSize(200).doesNotHaveDuplicates().allMatch(it -> it.fault().isEmpty());
    test.out.stream()
        .map(Unframed::sent)
        .collect(Collectors.groupingBy(it -> Frames.idOf(it.value())))
        .forEach((id, sent) -> assertThat(sent).map(Envelope::offset).isSorted());
  }

  @Property(tries = 300, seed = "1")
  void aCorruptValueIsRefusedOrReadButNeverThrows(@ForAll long seed) {
    var random = new Random(seed);
    var test = new UnframerTest();
    test.answers.put(2, new Known(EXCHANGED));
    Envelope record = framed(2, 0, "drive");
    record.value()[5 + random.nextInt(40)] = (byte) random.nextInt();

    test.unframer.accept(record, 0);

    assertThat(test.out)
        .singleElement()
        .matches(it -> it.fault().isEmpty() == it.plain().length > 0);
  }
}
