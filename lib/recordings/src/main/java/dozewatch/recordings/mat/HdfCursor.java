package dozewatch.recordings.mat;

import dozewatch.detection.BadInputException;
import dozewatch.recordings.channels.FileErrors.Read;
import dozewatch.recordings.channels.NumberType;
import dozewatch.recordings.channels.SampleCursor;
import io.jhdf.HdfFile;
import io.jhdf.api.Dataset;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.dataset.DatasetBase;
import io.jhdf.object.datatype.DataType;
import io.jhdf.object.datatype.FixedPoint;
import io.jhdf.object.datatype.FloatingPoint;
import io.jhdf.object.datatype.OrderedDataType;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Evenly spaced numbers in an HDF5 dataset, read a slice at a time. */
final class HdfCursor implements SampleCursor {
  private static final int SLICE = 1 << 18;
  private static final double MAX_CHUNK_BYTES = 128 << 20;

  private final HdfFile file;
  private final long address;
  private final int stride;
  private @Nullable DatasetBase data;
  private long next;
  private long sliceStart;
  private double[] slice = new double[0];

  HdfCursor(Path path, long address, long first, int stride) throws IOException {
    file = guarded(() -> new HdfFile(path));
    this.address = address;
    this.stride = stride;
    next = first;
  }

  /** jhdf trusts the file: damage comes out as any exception, endless recursion or a huge array. */
  static <T> T guarded(Read<T> read) throws IOException {
    try {
      return read.get();
    } catch (BadInputException e) {
      throw e;
    } catch (RuntimeException | StackOverflowError | OutOfMemoryError | InternalError e) {
      throw new IOException("it is a truncated or corrupt MAT v7.3 file", e);
    }
  }

  static double[] all(Dataset data) throws IOException {
    checkChunks(data);
    return decode(((DatasetBase) data).getDataBuffer(), data.getDataType());
  }

  @Override
  public void read(double[] into, int count) throws IOException {
    for (int i = 0; i < count; i++, next += stride) {
      if (next >= sliceStart + slice.length) {
        slice = guarded(this::nextSlice);
      }
      into[i] = slice[(int) (next - sliceStart)];
    }
  }

  /** Whole rows when they are short, and else part of one. */
  private double[] nextSlice() throws IOException {
    if (data == null) {
      data = (DatasetBase) file.getNodeByAddress(address);
      checkChunks(data);
    }
    int[] shape = data.getDimensions();
    double[] values;
    if (data.getSize() <= SLICE) {
      sliceStart = 0;
      values = all(data);
    } else {
      int width = shape[shape.length - 1];
      long row = next / width;
      int column = width <= SLICE ? 0 : (int) (next % width);
      long[] offset = {row, column};
      int[] size = {
        width <= SLICE ? (int) Math.min(SLICE / width, shape[0] - row) : 1,
        Math.min(SLICE, width - column)
      };
      sliceStart = row * width + column;
      int skipped = 2 - shape.length;
      values =
          decode(
              data.getSliceDataBuffer(
                  Arrays.copyOfRange(offset, skipped, 2), Arrays.copyOfRange(size, skipped, 2)),
              data.getDataType());
    }
    if (next >= sliceStart + values.length) {
      throw new EOFException();
    }
    return values;
  }

  private static void checkChunks(Dataset data) {
    if (data instanceof ChunkedDataset chunked
        && Arrays.stream(chunked.getChunkDimensions())
                .asDoubleStream()
                .reduce(data.getDataType().getSize(), (a, b) -> a * b)
            > MAX_CHUNK_BYTES) {
      throw new BadInputException("it claims HDF5 chunks of over 128 MB. Save it again with -v7.");
    }
  }

  private static double[] decode(ByteBuffer buffer, DataType stored) throws IOException {
    NumberType type = numberType(stored);
    return type.all(buffer.duplicate().order(((OrderedDataType) stored).getByteOrder()));
  }

  private static NumberType numberType(DataType stored) throws IOException {
    int bits = 8 * stored.getSize();
    if (stored instanceof FloatingPoint) {
      return NumberType.valueOf("FLOAT" + bits);
    } else if (stored instanceof FixedPoint fixed) {
      return NumberType.valueOf((fixed.isSigned() ? "INT" : "UINT") + bits);
    }
    throw new IOException("an array holds no plain numbers");
  }

  @Override
  public void close() {
    file.close();
  }
}
