package dozewatch.system.harness;

import java.net.URI;
import org.apache.flink.core.fs.FileSystem;
import org.apache.flink.core.fs.FileSystemFactory;
import org.apache.flink.core.fs.local.LocalFileSystem;

/** Flink's local file system under the scheme {@code far}, which only Flink can open. */
public final class FarFileSystem extends LocalFileSystem {
  @Override
  public URI getUri() {
    return URI.create("far:///");
  }

  public static final class Factory implements FileSystemFactory {
    @Override
    public String getScheme() {
      return "far";
    }

    @Override
    public FileSystem create(URI address) {
      return new FarFileSystem();
    }
  }
}
