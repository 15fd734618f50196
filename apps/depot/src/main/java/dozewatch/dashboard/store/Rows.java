package dozewatch.dashboard.store;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import org.jdbi.v3.core.Handle;
import org.jdbi.v3.core.mapper.reflect.ConstructorMapper;
import org.jdbi.v3.core.result.ResultIterable;
import org.jdbi.v3.core.statement.Query;

/** Query results as single values, or as records whose components are named as the columns are. */
final class Rows {
  private static final int IDS_PER_QUERY = 500;

  private Rows() {}

  static <T> ResultIterable<T> of(Class<T> type, Handle db, String sql, Object... values) {
    return as(type, db.select(sql, values));
  }

  /** {@code sql} has {@code <ids>} in it. */
  static <T> List<T> withIds(Class<T> type, Handle db, String sql, Collection<Long> ids) {
    List<Long> all = List.copyOf(ids);
    List<T> found = new ArrayList<>();
    for (int from = 0; from < all.size(); from += IDS_PER_QUERY) {
      List<Long> some = all.subList(from, Math.min(all.size(), from + IDS_PER_QUERY));
      as(type, db.createQuery(sql).bindList("ids", some)).forEach(found::add);
    }
    return found;
  }

  private static <T> ResultIterable<T> as(Class<T> type, Query query) {
    return type.isRecord() ? query.map(ConstructorMapper.of(type)) : query.mapTo(type);
  }
}
