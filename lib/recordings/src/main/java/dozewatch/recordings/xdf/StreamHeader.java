package dozewatch.recordings.xdf;

import static dozewatch.detection.BadInputException.require;

import dozewatch.detection.BadInputException;
import dozewatch.detection.ChannelRole;
import dozewatch.recordings.channels.Channel;
import dozewatch.recordings.channels.Limits;
import dozewatch.recordings.channels.NumberType;
import java.io.IOException;
import java.io.StringReader;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;
import org.w3c.dom.Element;
import org.w3c.dom.Node;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

/**
 * What an LSL stream says of itself.
 *
 * @param format empty for a stream of text
 * @param rateHz 0 for a stream that states none
 * @param factors each channel's scaling factor, as text
 */
record StreamHeader(
    String name,
    String type,
    Optional<NumberType> format,
    double rateHz,
    List<String> labels,
    List<String> units,
    List<String> factors) {
  private static final Map<String, NumberType> FORMATS =
      Map.ofEntries(
          Map.entry("int8", NumberType.INT8),
          Map.entry("int16", NumberType.INT16),
          Map.entry("int32", NumberType.INT32),
          Map.entry("int64", NumberType.INT64),
          Map.entry("float32", NumberType.FLOAT32),
          Map.entry("double64", NumberType.FLOAT64));

  static StreamHeader parse(ByteBuffer xml) throws IOException {
    Element info = root(xml);
    String count = text(info, "channel_count");
    String rate = text(info, "nominal_srate").replace(',', '.');
    String format = text(info, "channel_format");
    require(
        count.matches("\\d{1,9}")
            && rate.matches("\\d{1,9}(\\.\\d*)?([eE][-+]?\\d{1,3})?")
            && (format.equals("string") || FORMATS.containsKey(format)),
        "a stream's header is corrupt: it lacks its channel count, rate or format.");
    int width = Integer.parseInt(count);
    Limits.check(Math.max(1, width), 0);
    List<Element> channels =
        children(info, "desc")
            .flatMap(desc -> children(desc, "channels"))
            .flatMap(all -> children(all, "channel"))
            .toList();
    Function<String, List<String>> each =
        field ->
            IntStream.range(0, width)
                .mapToObj(i -> channels.size() == width ? text(channels.get(i), field) : "")
                .toList();
    return new StreamHeader(
        text(info, "name"),
        text(info, "type"),
        Optional.ofNullable(FORMATS.get(format)),
        Double.parseDouble(rate),
        each.apply("label"),
        each.apply("unit"),
        each.apply("scaling_factor"));
  }

  boolean hasNumbers() {
    return format.isPresent() && Double.isFinite(rateHz) && !labels.isEmpty();
  }

  Channel channel(int index, OptionalDouble trueHz, long samples, Consumer<String> warnings) {
    String unit = units.get(index);
    // MNE-LSL gives a power of ten of volts.
    String spelled = unit.matches("0|-[369]") ? "1e" + unit + "V" : unit;
    var notes = new Channel.Notes(scale(index, warnings), Optional.empty(), Optional.empty());
    return new Channel(index + 1, labels.get(index), trueHz, samples, spelled, 1, notes);
  }

  /** Senders that have already scaled their samples, to floats, still state the factor. */
  private double scale(int index, Consumer<String> warnings) {
    String factor = factors.get(index).replace(',', '.');
    NumberType type = format.orElseThrow();
    if (factor.isEmpty() || type == NumberType.FLOAT32 || type == NumberType.FLOAT64) {
      return 1;
    }
    double scale =
        factor.matches("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d+)?")
            ? Double.parseDouble(factor)
            : 0;
    if (scale != 0 && Double.isFinite(scale)) {
      return scale;
    }
    warnings.accept(
        "%s has the scaling_factor \"%s\", taken as 1. See --unit."
            .formatted(labels.get(index), factors.get(index)));
    return 1;
  }

  /** How well it suits: by the roles that its labels name, and then by its type. */
  int merit() {
    long roles = Stream.of(ChannelRole.values()).filter(role -> role.isAmong(labels)).count();
    return 2 * (int) roles + (type.matches("(?i)e[ex]g") ? 1 : 0);
  }

  /** LSL's names and labels are not always UTF-8, which must not cost the recording. */
  private static Element root(ByteBuffer xml) throws IOException {
    try {
      DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultInstance();
      factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
      factory.setAttribute("jdk.xml.maxElementDepth", "64");
      DocumentBuilder builder = factory.newDocumentBuilder();
      builder.setErrorHandler(new DefaultHandler());
      String text = StandardCharsets.UTF_8.decode(xml).toString().trim();
      return builder.parse(new InputSource(new StringReader(text))).getDocumentElement();
    } catch (SAXException | ParserConfigurationException e) {
      throw new BadInputException("a stream's header is corrupt: it is no plain XML.", e);
    }
  }

  private static Stream<Element> children(Element parent, String name) {
    return Stream.iterate(parent.getFirstChild(), Objects::nonNull, Node::getNextSibling)
        .filter(node -> node instanceof Element && node.getNodeName().equals(name))
        .map(Element.class::cast);
  }

  private static String text(Element parent, String name) {
    return children(parent, name).findFirst().map(Node::getTextContent).orElse("").strip();
  }
}
