"""Kafka client properties files, as the Java commands take them or as librdkafka names them."""

import codecs
import re
from pathlib import Path

from dozewatch._errors import DozewatchError

_KEY = re.compile(r"[a-z0-9_-]+(\.[A-Za-z0-9_-]+)+|acks|retries|debug")
_JAAS_OPTION = re.compile(r"""(\w+)\s*=\s*(?:"((?:\\.|[^"\\])*)"|'([^']*)'|([^\s;"']+))""")
_ESCAPES = {"t": "\t", "n": "\n", "r": "\r", "f": "\f"}


def read(path: Path) -> dict[str, str]:
    try:
        text = _decode(path.read_bytes())
    except (OSError, UnicodeError):
        raise DozewatchError(f"{path} is not a readable properties file.") from None
    settings = {}
    lines = enumerate((line.lstrip() for line in re.split(r"\r\n?|\n", text)), 1)
    for number, line in lines:
        if not line or line[0] in "#!":
            continue
        while (len(line) - len(line.rstrip("\\"))) % 2:
            line = line[:-1] + next(lines, (0, ""))[1]
        key, *value = re.split(r"\s*[=:]\s*|\s+", line, maxsplit=1)
        # It is not quoted back: a stray line may be half a password.
        if not _KEY.fullmatch(key):
            raise DozewatchError(f"line {number} of {path} is no Kafka setting.")
        settings[key] = _unescape("".join(value)).strip()
    return settings


def for_librdkafka(settings: dict[str, str]) -> dict[str, str]:
    """Renames Java's login and trust settings."""
    own = dict(settings)
    if "sasl.jaas.config" in own:
        options = {
            name: _unescape(quoted) or single or bare
            for name, quoted, single, bare in _JAAS_OPTION.findall(own.pop("sasl.jaas.config"))
        }
        if not {"username", "password"} <= options.keys():
            raise DozewatchError("sasl.jaas.config has no username and password.")
        own |= {"sasl.username": options["username"], "sasl.password": options["password"]}
    if "ssl.truststore.location" in own:
        if own.get("ssl.truststore.type") != "PEM" and "ssl.ca.location" not in own:
            raise DozewatchError(
                "Python cannot read a Java truststore. Export its certificate with `keytool "
                "-exportcert -rfc`, and give that file as ssl.ca.location."
            )
        own.setdefault("ssl.ca.location", own["ssl.truststore.location"])
    if "ssl.truststore.certificates" in own:
        own.setdefault("ssl.ca.pem", own["ssl.truststore.certificates"])
    if own.get("ssl.endpoint.identification.algorithm") == "":
        own["ssl.endpoint.identification.algorithm"] = "none"
    return {
        key: value
        for key, value in own.items()
        if not key.startswith(("ssl.truststore.", "ssl.keystore.type"))
    }


def _decode(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        return data.decode("latin-1")


def _unescape(text: str) -> str:
    return re.sub(
        r"\\(u[0-9a-fA-F]{4}|.)",
        lambda match: (
            chr(int(match[1][1:], 16)) if match[1][1:] else _ESCAPES.get(match[1], match[1])
        ),
        text,
    )
