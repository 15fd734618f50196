package dozewatch.recordings.mat;

import dozewatch.recordings.mat.MatValue.Cells;
import dozewatch.recordings.mat.MatValue.Matrix;
import dozewatch.recordings.mat.MatValue.Other;
import dozewatch.recordings.mat.MatValue.Structs;
import dozewatch.recordings.mat.MatValue.Text;
import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.object.datatype.Reference;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** Lists the variables of a MAT v7.3 file, which is HDF5 with every dimension reversed. */
record Mat73File(Path path, HdfFile file, Budget budget) {

  static Map<String, MatValue> variables(Path path) throws IOException {
    return HdfCursor.guarded(
        () -> {
          try (HdfFile file = new HdfFile(path)) {
            var reader = new Mat73File(path, file, new Budget());
            Map<String, MatValue> variables = new LinkedHashMap<>();
            for (Node node : children(file)) {
              variables.put(node.getName(), reader.value(node, 0));
            }
            return variables;
          }
        });
  }

  /** Without MATLAB's bookkeeping, and without links, which can lead to other files. */
  private static List<Node> children(Group group) {
    return new TreeMap<>(group.getChildren())
        .values().stream()
            .filter(node -> !node.isLink() && !node.getName().startsWith("#"))
            .toList();
  }

  private MatValue value(Node node, int depth) throws IOException {
    budget.spend(Budget.PER_VALUE);
    if (node.getAttribute("MATLAB_sparse") != null) {
      return Other.sparse(Integer.MAX_VALUE);
    }
    if (node instanceof Group group) {
      return depth < MatValue.MAX_DEPTH ? structs(group, depth) : new Other("a nested struct", 0);
    }
    if (!(node instanceof Dataset data)
        || data.isEmpty()
        || data.getAttribute("MATLAB_empty") != null) {
      return Other.ABSENT;
    }
    if (data.getAttribute("MATLAB_object_decode") != null) {
      return new Other("a table or other object; save plain arrays", 0);
    }
    if (data.getDataType() instanceof Reference) {
      return new Cells(referenced(data, depth));
    }
    if (data.isCompound()) {
      return Other.complex(data.getSize());
    }
    int[] shape = data.getDimensions();
    if (shape.length > 2) {
      return Other.epoched(data.getSize());
    }
    long rows = shape.length == 0 ? 1 : shape[shape.length - 1];
    long address = data.getAddress();
    Path where = path;
    if (!kind(data).equals("char")) {
      return new Matrix(
          rows,
          shape.length == 2 ? shape[0] : 1,
          (first, stride, count) -> new HdfCursor(where, address, first, stride));
    }
    if (data.getSize() > MatValue.MAX_TEXT || data.getSize() < 0) {
      return new Other("a long text", 0);
    }
    budget.spend(data.getSizeInBytes());
    return Text.of(MatValue.characters(HdfCursor.all(data)), (int) rows);
  }

  /** In a struct array, each field is a classless list of references, one per element. */
  private MatValue structs(Group group, int depth) throws IOException {
    List<Map<String, MatValue>> items = new ArrayList<>();
    for (Node field : children(group)) {
      List<MatValue> values =
          field instanceof Dataset data
                  && data.getDataType() instanceof Reference
                  && kind(data).isEmpty()
              ? referenced(data, depth)
              : List.of(value(field, depth + 1));
      for (int i = 0; i < values.size(); i++) {
        if (i == items.size()) {
          items.add(new LinkedHashMap<>());
        }
        items.get(i).put(field.getName(), values.get(i));
      }
    }
    return new Structs(items);
  }

  private List<MatValue> referenced(Dataset references, int depth) throws IOException {
    List<MatValue> values = new ArrayList<>();
    if (depth < MatValue.MAX_DEPTH && references.getSize() <= MatValue.MAX_ELEMENTS) {
      for (long address : (long[]) references.getDataFlat()) {
        values.add(value(file.getNodeByAddress(address), depth + 1));
      }
    }
    return values;
  }

  private static String kind(Node node) {
    Attribute kind = node.getAttribute("MATLAB_class");
    return kind == null ? "" : String.valueOf(kind.getData());
  }
}
