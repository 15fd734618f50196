package dozewatch.cli.output;

import dozewatch.detection.PlainText;
import java.util.ArrayList;
import java.util.List;

/** Aligned text: a column of numbers to the right, any other to the left. */
public final class Table {
  private final List<List<String>> rows = new ArrayList<>();

  public Table(List<String> header) {
    rows.add(header);
  }

  public void add(List<String> cells) {
    rows.add(cells.stream().map(PlainText::printable).toList());
  }

  public void print(Console console) {
    var pattern = new StringBuilder();
    for (int column = 0; column < rows.get(0).size(); column++) {
      int width = 1;
      boolean numeric = true;
      for (int row = 0; row < rows.size(); row++) {
        String cell = rows.get(row).get(column);
        width = Math.max(width, cell.length());
        numeric &= row == 0 || cell.matches("[-+.\\d]*");
      }
      pattern.append(numeric ? "%" : "%-").append(width).append("s  ");
    }
    for (List<String> row : rows) {
      console.result(pattern.toString().formatted(row.toArray()).stripTrailing());
    }
  }
}
