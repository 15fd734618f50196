package dozewatch.fleet;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NameSearchTest {
  @ParameterizedTest
  @CsvSource({
    "lorry 57, lorry-57",
    "lorry57, Lorry_57",
    "lorry-57, LORRY 57",
    "57 lorry, lorry57",
    "lodz, Łódź",
    "ŁÓDŹ, lodz",
    "soren, Søren",
    "strasse, Straße",
    "yilmaz, Yılmaz",
    "istanbul, İstanbul",
    "dang, Đặng",
    "obrien, O’Brien",
    "kowalski jan, Jan Kowalski",
    "οδυσσευσ, Οδυσσεύς",
    "иван, Иванов",
    "田中, 山田中子",
    "５７, lorry-57",
    "🚚, 🚚 7",
    "-, a-b",
    "' ', anna"
  })
  void finds(String typed, String name) {
    assertThat(new NameSearch(typed)).accepts(name);
  }

  @ParameterizedTest
  @CsvSource({
    "lorry 57, lorry-157",
    "lorry 57, van-57",
    "12, bay-1-2",
    "🚚, anna",
    "-, anna",
    ".*, anna"
  })
  void passesOver(String typed, String name) {
    assertThat(new NameSearch(typed)).rejects(name);
  }
}
