package dozewatch.job.history.tables;

import static dozewatch.detection.BadInputException.require;

import java.io.IOException;
import java.util.function.Consumer;
import org.apache.flink.api.common.serialization.BulkWriter;
import org.apache.flink.core.fs.FSDataInputStream;
import org.apache.flink.core.fs.FSDataOutputStream;
import org.apache.flink.core.fs.FileStatus;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.example.data.Group;
import org.apache.parquet.example.data.simple.convert.GroupRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.example.ExampleParquetWriter;
import org.apache.parquet.io.ColumnIOFactory;
import org.apache.parquet.io.DelegatingPositionOutputStream;
import org.apache.parquet.io.DelegatingSeekableInputStream;
import org.apache.parquet.io.InputFile;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.apache.parquet.io.SeekableInputStream;
import org.apache.parquet.schema.MessageType;

/** Reads and writes rows as Parquet, through Flink's file systems. */
record ParquetRows<T extends Record>(Class<T> type) implements BulkWriter.Factory<T> {
  @Override
  public BulkWriter<T> create(FSDataOutputStream out) throws IOException {
    var rows = new RowType<>(type);
    ParquetWriter<Group> writer =
        ExampleParquetWriter.builder(new Output(out))
            .withConf(new PlainParquetConfiguration())
            .withType(rows.schema)
            .build();
    return new BulkWriter<>() {
      @Override
      public void addElement(T row) throws IOException {
        writer.write(rows.write(row));
      }

      @Override
      public void flush() {}

      @Override
      public void finish() throws IOException {
        writer.close();
      }
    };
  }

  void read(FileStatus file, Consumer<T> out) throws IOException {
    var rows = new RowType<>(type);
    var options = ParquetReadOptions.builder(new PlainParquetConfiguration()).build();
    try (var reader = ParquetFileReader.open(new Source(file), options)) {
      MessageType stored = reader.getFileMetaData().getSchema();
      // A later version may have added columns.
      require(
          stored.getFields().containsAll(rows.schema.getFields()),
          "it lacks columns that rescore writes.");
      reader.setRequestedSchema(rows.schema);
      for (PageReadStore pages; (pages = reader.readNextRowGroup()) != null; ) {
        var groups =
            new ColumnIOFactory()
                .getColumnIO(rows.schema, stored)
                .getRecordReader(pages, new GroupRecordConverter(rows.schema));
        for (long row = 0; row < pages.getRowCount(); row++) {
          out.accept(rows.read(groups.read()));
        }
      }
    }
  }

  private record Source(FileStatus file) implements InputFile {
    @Override
    public long getLength() {
      return file.getLen();
    }

    @Override
    public SeekableInputStream newStream() throws IOException {
      FSDataInputStream in = file.getPath().getFileSystem().open(file.getPath());
      return new DelegatingSeekableInputStream(in) {
        @Override
        public long getPos() throws IOException {
          return in.getPos();
        }

        @Override
        public void seek(long position) throws IOException {
          in.seek(position);
        }
      };
    }

    @Override
    public String toString() {
      return "it";
    }
  }

  /** Leaves the stream open, for Flink to commit. */
  private record Output(FSDataOutputStream out) implements OutputFile {
    @Override
    public PositionOutputStream create(long blockSizeHint) {
      return new DelegatingPositionOutputStream(out) {
        @Override
        public long getPos() throws IOException {
          return out.getPos();
        }

        @Override
        public void close() {}
      };
    }

    @Override
    public PositionOutputStream createOrOverwrite(long blockSizeHint) {
      return create(blockSizeHint);
    }

    @Override
    public boolean supportsBlockSize() {
      return false;
    }

    @Override
    public long defaultBlockSize() {
      return 0;
    }
  }
}
