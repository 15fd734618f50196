"""Opens dozewatch's output with its users' tools, and prints what they see as JSON."""

import json
import sys


def by_duckdb(query):
    import duckdb

    connection = duckdb.connect()
    connection.execute("SET TimeZone = 'UTC'")
    return as_records(connection.sql(query).df())


def by_pandas(folder):
    import pandas

    return as_records(pandas.read_parquet(folder))


def as_records(frame):
    # Only a real timestamp becomes a number of milliseconds.
    for name in frame.select_dtypes("datetimetz"):
        frame[name] = frame[name].map(lambda t: round(t.timestamp() * 1000), na_action="ignore")
    return frame.astype(object).where(frame.notna(), None).to_dict("records")


def by_mne(file):
    import mne

    raw = mne.io.read_raw(file, verbose="error")
    return {
        "channels": raw.ch_names,
        "rate": raw.info["sfreq"],
        "samples": int(raw.n_times),
        "last_uv": (raw.get_data()[:, -1] * 1e6).tolist(),
        "annotations": [[a["description"], a["onset"], a["duration"]] for a in raw.annotations],
    }


tools = {"duckdb": by_duckdb, "pandas": by_pandas, "mne": by_mne}
json.dump(
    [tools[t](what) for t, what in zip(sys.argv[1::2], sys.argv[2::2], strict=True)], sys.stdout
)
