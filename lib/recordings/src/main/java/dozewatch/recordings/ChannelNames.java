package dozewatch.recordings;

import dozewatch.detection.BadInputException;
import dozewatch.detection.ChannelRole;
import dozewatch.recordings.channels.Channel;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Finds channels by what the user calls them, and lists them for messages. */
record ChannelNames(List<Channel> channels) {
  private static final int MAX_LISTED = 40;

  /**
   * By exact name, then ignoring case and punctuation, then number, then both electrodes of a pair,
   * then one alone.
   */
  List<Integer> find(String spec, boolean byElectrode) {
    String wanted = spec.strip();
    List<String> words = ChannelRole.words(wanted);
    List<Predicate<Channel>> tests =
        List.of(
            channel -> channel.name().equals(wanted),
            channel -> bare(channel.name()).equals(bare(wanted)),
            channel -> Integer.toString(channel.number()).equals(wanted),
            channel -> words.size() > 1 && ChannelRole.words(channel.name()).equals(words),
            channel -> byElectrode && isAt(channel, channel.name(), wanted),
            channel ->
                byElectrode && isAt(channel, ChannelRole.spelledAlike(channel.name()), wanted));
    for (Predicate<Channel> test : tests) {
      List<Integer> found =
          IntStream.range(0, channels.size())
              .filter(i -> !bare(wanted).isEmpty() && test.test(channels.get(i)))
              .boxed()
              .toList();
      if (!found.isEmpty()) {
        return found;
      }
    }
    return List.of();
  }

  private static boolean isAt(Channel channel, String name, String electrode) {
    return !ChannelRole.isNoVoltage(channel.unit())
        && ChannelRole.electrode(name).equals(bare(electrode).replaceFirst("-ref$", ""));
  }

  private static String bare(String name) {
    return name.toLowerCase(Locale.ROOT).replaceAll("^eeg |[\\s._]", "");
  }

  int only(List<Integer> found, String spec, String flag) {
    if (found.isEmpty()) {
      throw new BadInputException(
          "no channel \"%s\". Pass %s with a name, a number or A-B. %s"
              .formatted(spec, flag, holdings()));
    }
    if (found.size() > 1) {
      throw new BadInputException(
          "several channels fit %s: %s. Pass %s with the number of one."
              .formatted(spec, list(found.stream().map(channels::get).toList()), flag));
    }
    return found.get(0);
  }

  String holdings() {
    return "It holds %s, with %d samples.".formatted(list(channels), channels.get(0).samples());
  }

  private static String list(List<Channel> listed) {
    if (listed.stream().allMatch(channel -> channel.name().isEmpty()) && listed.size() > 1) {
      return "unnamed channels %d to %d"
          .formatted(listed.get(0).number(), listed.get(listed.size() - 1).number());
    }
    return listed.stream()
            .limit(MAX_LISTED)
            .map(
                channel ->
                    channel.name().isEmpty()
                        ? channel.label()
                        : "%s (number %d)".formatted(channel.name(), channel.number()))
            .collect(Collectors.joining(", "))
        + (listed.size() > MAX_LISTED ? " and " + (listed.size() - MAX_LISTED) + " more" : "");
  }
}
