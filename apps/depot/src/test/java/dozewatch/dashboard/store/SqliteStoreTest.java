package dozewatch.dashboard.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SqliteStoreTest extends StoreContract {
  @TempDir Path folder;

  @Override
  Location emptyDatabase() {
    return Location.of(folder.resolve("new/a b?c#%20.db").toString());
  }

  @Test
  void anErasedNameIsInNoFile() throws Exception {
    add(NOW_MS, episode("Annabelle", 5), alert("Annabelle", 5));

    new ResultWriter(store).erase("Annabelle", NOW_MS);

    try (Stream<Path> files = Files.list(folder.resolve("new"))) {
      assertThat(files)
          .isNotEmpty()
          .allSatisfy(
              file ->
                  assertThat(Files.readString(file, StandardCharsets.ISO_8859_1))
                      .doesNotContain("Annabelle"));
    }
  }

  @Test
  void anotherFileIsLeftAsItWas() throws Exception {
    Path notes = Files.writeString(folder.resolve("notes.txt"), "no database ".repeat(99));

    assertThatThrownBy(() -> Store.openOrCreate(new Location.Sqlite(notes)))
        .hasMessageContaining("not a database");
    assertThatThrownBy(() -> Store.open(new Location.Sqlite(folder.resolve("typo.db"))))
        .hasMessageContaining("there is no store");
    assertThat(notes).hasContent("no database ".repeat(99));
    assertThat(folder.resolve("typo.db")).doesNotExist();
  }
}
