package dozewatch.recordings.text;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/** A text file and its encoding: by its byte-order mark, else UTF-8 if valid, else Windows-1252. */
public record TextFile(Path path, Charset charset, int bomBytes) {
  private static final int SNIFFED_BYTES = 1 << 16;

  /** The mark of UTF-16LE is the start of that of UTF-32LE, so it comes later. */
  private static final List<Charset> MARKED =
      Stream.of("UTF-8", "UTF-32LE", "UTF-32BE", "UTF-16LE", "UTF-16BE")
          .map(Charset::forName)
          .toList();

  public static TextFile of(Path path) throws IOException {
    byte[] head;
    try (InputStream in = Files.newInputStream(path)) {
      head = in.readNBytes(SNIFFED_BYTES);
    }
    for (Charset charset : MARKED) {
      byte[] bom = "\uFEFF".getBytes(charset);
      if (head.length >= bom.length && Arrays.equals(head, 0, bom.length, bom, 0, bom.length)) {
        return new TextFile(path, charset, bom.length);
      }
    }
    if (isMostlyZero(head, 1)) {
      return new TextFile(path, StandardCharsets.UTF_16LE, 0);
    } else if (isMostlyZero(head, 0)) {
      return new TextFile(path, StandardCharsets.UTF_16BE, 0);
    }
    boolean isUtf8 =
        !StandardCharsets.UTF_8
            .newDecoder()
            .decode(
                ByteBuffer.wrap(head),
                CharBuffer.allocate(head.length),
                head.length < SNIFFED_BYTES)
            .isError();
    return new TextFile(path, isUtf8 ? StandardCharsets.UTF_8 : Charset.forName("windows-1252"), 0);
  }

  public BufferedReader reader() throws IOException {
    InputStream in = Files.newInputStream(path);
    in.readNBytes(bomBytes);
    return new BufferedReader(new InputStreamReader(in, charset), 1 << 16);
  }

  public boolean isText() throws IOException {
    String head = head(1024);
    return head.chars().filter(c -> (c < ' ' && !Character.isWhitespace(c)) || c == 0xFFFD).count()
        <= head.length() / 20;
  }

  /** Up to {@code chars} from the start. */
  public String head(int chars) throws IOException {
    CharBuffer head = CharBuffer.allocate(chars);
    try (BufferedReader in = reader()) {
      while (head.hasRemaining() && in.read(head) >= 0) {}
    }
    return head.flip().toString();
  }

  private static boolean isMostlyZero(byte[] head, int parity) {
    int zeros = 0;
    for (int i = parity; i < head.length; i += 2) {
      zeros += head[i] == 0 ? 1 : 0;
    }
    return zeros > 0.4 * head.length;
  }
}
