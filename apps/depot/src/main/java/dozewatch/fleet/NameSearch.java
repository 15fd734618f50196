package dozewatch.fleet;

import java.text.Normalizer;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Predicate;
import java.util.regex.Pattern;

/**
 * Finds names as a dispatcher types them, whatever their case, accents, punctuation or order of
 * words. It remembers its answers, so it is for one request.
 */
public final class NameSearch implements Predicate<String> {
  private static final Pattern WORD = Pattern.compile("\\p{N}+|[\\p{L}\\p{Mc}]+|\\p{So}");
  private static final Pattern ACCENT = Pattern.compile("\\p{Mn}");

  /** Only between two numbers does a gap matter: bay 1-2 is not bay 12. */
  private static final Pattern IDLE_GAP = Pattern.compile("(?<!\\p{N}) | (?!\\p{N})");

  /** The letters that Unicode does not take apart. */
  private static final Map<String, String> PLAIN_LETTERS =
      Map.of("Ł", "L", "Ø", "O", "Đ", "D", "Ð", "D", "Ħ", "H", "Æ", "AE", "Œ", "OE", "Þ", "TH");

  private final String typed;
  private final List<String> words;
  private final String phrase;
  private final Map<String, Boolean> answers = new HashMap<>();

  public NameSearch(String typed) {
    this.typed = typed.strip();
    words = words(typed);
    phrase = joined(words);
  }

  @Override
  public boolean test(String name) {
    return words.isEmpty() ? name.contains(typed) : answers.computeIfAbsent(name, this::isIn);
  }

  private boolean isIn(String name) {
    List<String> own = words(name);
    return joined(own).contains(phrase)
        || words.stream().allMatch(word -> own.stream().anyMatch(one -> one.startsWith(word)));
  }

  private static List<String> words(String text) {
    // In capitals, ß is SS, and the dotless i and the final sigma are like the others.
    String plain =
        ACCENT
            .matcher(Normalizer.normalize(text, Normalizer.Form.NFKD))
            .replaceAll("")
            .toUpperCase(Locale.ROOT);
    for (var letter : PLAIN_LETTERS.entrySet()) {
      plain = plain.replace(letter.getKey(), letter.getValue());
    }
    return WORD.matcher(plain).results().map(word -> word.group()).toList();
  }

  private static String joined(List<String> words) {
    return IDLE_GAP.matcher(String.join(" ", words)).replaceAll("");
  }
}
