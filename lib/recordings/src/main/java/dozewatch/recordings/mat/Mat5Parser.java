package dozewatch.recordings.mat;

import dozewatch.recordings.channels.FileBytes;
import dozewatch.recordings.channels.NumberArray;
import dozewatch.recordings.channels.NumberType;
import dozewatch.recordings.mat.Mat5File.Region;
import dozewatch.recordings.mat.MatValue.Cells;
import dozewatch.recordings.mat.MatValue.Matrix;
import dozewatch.recordings.mat.MatValue.Other;
import dozewatch.recordings.mat.MatValue.Structs;
import dozewatch.recordings.mat.MatValue.Text;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Walks one variable of a MAT v5 file. Every size is checked against what encloses it. */
final class Mat5Parser {
  private static final int MATRIX = 14;
  private static final int UTF8 = 16;
  private static final int CELL_CLASS = 1;
  private static final int STRUCT_CLASS = 2;
  private static final int CHAR_CLASS = 4;
  private static final int SPARSE_CLASS = 5;
  private static final int FIRST_NUMERIC_CLASS = 6;
  private static final int LAST_NUMERIC_CLASS = 15;
  private static final int OPAQUE_CLASS = 17;
  private static final int COMPLEX_FLAG = 0x800;

  /** Arrays up to this size are read at once, to spare inflating all before them again. */
  private static final int SMALL_ARRAY = 16;

  private static final int MAX_METADATA_BYTES = 1 << 20;

  /** {@code end} is where the next element starts. */
  private record Tag(int type, long bytes, long end) {}

  private final Region region;
  private final InputStream in;
  private final Budget budget;
  private long position;

  Mat5Parser(Region region, InputStream in, Budget budget) {
    this.region = region;
    this.in = in;
    this.budget = budget;
  }

  Map.Entry<String, MatValue> variable() throws IOException {
    return array(tag(region.maxBytes()), 0);
  }

  private Map.Entry<String, MatValue> array(Tag tag, int depth) throws IOException {
    require(tag.type == MATRIX, "an element of unknown type");
    budget.spend(Budget.PER_VALUE);
    if (tag.bytes == 0) {
      return Map.entry("", Other.ABSENT);
    }
    ByteBuffer flags = payload(tag(tag.end));
    require(flags.limit() >= 4, "no array flags");
    int kind = flags.getInt(0) & 0xFF;
    if (kind == OPAQUE_CLASS) {
      return Map.entry(name(tag), new Other("a table or other object; save plain arrays", 0));
    }
    ByteBuffer dimensions = payload(tag(tag.end));
    require(dimensions.limit() >= 8, "no dimensions");
    long size = 1;
    List<Long> spans = new ArrayList<>();
    for (int at = 0; at + 4 <= dimensions.limit(); at += 4) {
      long span = dimensions.getInt(at);
      require(span >= 0 && (double) size * span < 1e18, "impossible dimensions");
      size *= span;
      spans.add(span);
    }
    String name = name(tag);
    MatValue value;
    if (size == 0) {
      value = Other.ABSENT;
    } else if (kind >= FIRST_NUMERIC_CLASS && kind <= LAST_NUMERIC_CLASS) {
      value =
          (flags.getInt(0) & COMPLEX_FLAG) != 0 ? Other.complex(size) : numbers(tag, spans, size);
    } else if (kind == SPARSE_CLASS) {
      value = Other.sparse(size);
    } else if (kind == CHAR_CLASS && size <= MatValue.MAX_TEXT) {
      value = text(tag(tag.end), spans.get(0).intValue());
    } else if (depth >= MatValue.MAX_DEPTH || size > MatValue.MAX_ELEMENTS) {
      value = new Other("a large cell, struct or text array", 0);
    } else if (kind == CELL_CLASS) {
      List<MatValue> items = new ArrayList<>();
      while (items.size() < size) {
        items.add(child(tag, depth));
      }
      value = new Cells(items);
    } else {
      value = kind == STRUCT_CLASS ? structs(tag, (int) size, depth) : new Other("an object", 0);
    }
    return Map.entry(name, value);
  }

  private MatValue child(Tag parent, int depth) throws IOException {
    Tag tag = tag(parent.end);
    MatValue value = array(tag, depth + 1).getValue();
    skipTo(Math.min(tag.end, parent.end));
    return value;
  }

  private MatValue numbers(Tag array, List<Long> spans, long size) throws IOException {
    Tag tag = tag(array.end);
    NumberType type = numberType(tag.type);
    require(tag.bytes == size * type.bytes(), "an array whose dimensions do not fit its bytes");
    List<Long> shape = spans.size() == 2 ? spans : spans.stream().filter(n -> n > 1).toList();
    if (shape.size() > 2 || (spans.size() > 2 && shape.size() == 2)) {
      return Other.epoched(size);
    }
    long rows = shape.isEmpty() ? 1 : shape.get(0);
    NumberArray numbers =
        size <= SMALL_ARRAY
            ? NumberArray.inMemory(type.all(payload(tag)))
            : NumberArray.inStream(region::open, position, type, region.order());
    return new Matrix(rows, size / rows, numbers);
  }

  private MatValue text(Tag tag, int rows) throws IOException {
    ByteBuffer bytes = payload(tag);
    String characters =
        tag.type == UTF8
            ? StandardCharsets.UTF_8.decode(bytes).toString()
            : MatValue.characters(numberType(tag.type).all(bytes));
    return Text.of(characters, rows);
  }

  private MatValue structs(Tag array, int count, int depth) throws IOException {
    ByteBuffer width = payload(tag(array.end));
    require(width.limit() == 4 && width.getInt(0) > 0, "a struct without field names");
    String packed = StandardCharsets.ISO_8859_1.decode(payload(tag(array.end))).toString();
    List<String> names = new ArrayList<>();
    for (long at = 0; at + width.getInt(0) <= packed.length(); at += width.getInt(0)) {
      names.add(packed.substring((int) at, (int) at + width.getInt(0)).split("\0", -1)[0]);
    }
    List<Map<String, MatValue>> items = new ArrayList<>();
    while (items.size() < count) {
      Map<String, MatValue> fields = new LinkedHashMap<>();
      for (String name : names) {
        fields.put(name, child(array, depth));
      }
      budget.spend(Budget.PER_VALUE);
      items.add(fields);
    }
    return new Structs(items);
  }

  private static NumberType numberType(int code) throws IOException {
    return switch (code) {
      case 1 -> NumberType.INT8;
      case 2 -> NumberType.UINT8;
      case 3 -> NumberType.INT16;
      case 4, 17 -> NumberType.UINT16;
      case 5 -> NumberType.INT32;
      case 6, 18 -> NumberType.UINT32;
      case 7 -> NumberType.FLOAT32;
      case 9 -> NumberType.FLOAT64;
      case 12 -> NumberType.INT64;
      case 13 -> NumberType.UINT64;
      default -> throw new IOException("it is corrupt: numbers of unknown type");
    };
  }

  private String name(Tag array) throws IOException {
    return StandardCharsets.UTF_8.decode(payload(tag(array.end))).toString();
  }

  /** A payload of up to four bytes shares eight with its tag. */
  private Tag tag(long limit) throws IOException {
    int first = read(4).getInt();
    boolean small = (first >>> 16) != 0;
    long bytes = small ? first >>> 16 : Integer.toUnsignedLong(read(4).getInt());
    require(
        position + bytes <= limit && !(small && bytes > 4), "a size larger than the file allows");
    return new Tag(first & 0xFFFF, bytes, position + (small ? 4 : (bytes + 7) / 8 * 8));
  }

  private ByteBuffer payload(Tag tag) throws IOException {
    require(tag.bytes <= MAX_METADATA_BYTES, "an oversized name or header");
    budget.spend(tag.bytes);
    ByteBuffer bytes = read((int) tag.bytes);
    // Some writers leave out the padding at the very end.
    in.readNBytes((int) (tag.end - position));
    position = tag.end;
    return bytes;
  }

  private ByteBuffer read(int count) throws IOException {
    position += count;
    return ByteBuffer.wrap(FileBytes.next(in, count)).order(region.order());
  }

  private void skipTo(long target) throws IOException {
    if (target > position) {
      in.skipNBytes(target - position);
      position = target;
    }
  }

  private static void require(boolean holds, String fault) throws IOException {
    if (!holds) {
      throw new IOException("it is corrupt: " + fault);
    }
  }
}
