"""Writing a table as the binary files of Windows XP and Server 2003, with the traps of the real ones."""

import struct

from nlscore.tables.weights import EXPANSION, UNIT_COUNT, Weight

NO_WEIGHT = Weight(0, 0, 0, 0)
IDEOGRAPH_FILES = {0x404: "big5.nls", 0x412: "ksc.nls", 0x804: "prcp.nls", 0x20C04: "big5.nls"}


def counted(shape, rows, count="I"):
    return struct.pack(f"<{count}", len(rows)) + b"".join(struct.pack(f"<{shape}", *row) for row in rows)


def cell(weight, bits=0):
    script, primary, diacritic, case = weight
    if script == EXPANSION:
        primary, diacritic, case = diacritic, 0, 0
    return bytes([primary, script, diacritic, case | bits])


def merged(blocks):
    return {units: weight for block in blocks for units, weight in block.items()}


def default_rows(source):
    expanding = {units[0]: Weight.of_expansion(index) for index, units in enumerate(source.expansions)}
    rows = expanding | source.default
    return {unit: rows[target] for unit, target in source.compatibility.items() if target in rows} | rows


def with_heads(shape, blocks):
    """Each block is an LCID, counts and bytes. Equal rows are stored once, and in reverse order."""
    offsets, rows = {}, b""
    for _, _, data in reversed(blocks):
        if data not in offsets:
            offsets[data], rows = len(rows) // 2, rows + data
    return counted(shape, [(lcid, offsets[data], *counts) for lcid, counts, data in blocks]) + rows


def contraction_block(lcid, rows):
    twos, threes = ([units for units in rows if len(units) == length] for length in (2, 3))
    data = b"".join(
        struct.pack(f"<{len(units)}H", *map(ord, units)) + bytes(len(units) % 2 * 2) + cell(rows[units])
        for units in twos + threes
    )
    return lcid, (len(twos), len(threes)), data


def exception_block(lcid, rows, bits):
    data = b"".join(struct.pack("<H", ord(u)) + cell(weight, bits.get(u, 0)) for u, weight in rows.items())
    return lcid, (len(rows),), data


def ideograph_file(rows):
    width = 2 if all(weight[2:] == (2, 2) for weight in rows.values()) else 4
    cells = (struct.pack("<H", ord(unit)) + cell(weight)[:width] for unit, weight in rows.items())
    return struct.pack("<2I", len(rows), width) + b"".join(cells)


def jamo_sections(jamo):
    def beneath(prefix):
        return sorted(units for units in jamo if units.startswith(prefix) and units != prefix)

    roots, transitions = [], [(0,) * 7]
    for root in map(chr, range(0x1100, 0x1200)):
        tree = beneath(root)
        roots.append((*jamo.get(root, (0,) * 5), len(transitions) if tree else 0, len(tree), 0xCC))
        transitions += [(ord(units[-1]), *jamo[units], len(beneath(units))) for units in tree]
    return counted("8B", roots, "H") + counted("H6B", transitions, "H")


def case_table(pairs):
    """The runs of sixteen units that have no pair share one block of zeros."""
    words = [256 + 16 * high for high in range(256)]
    runs = sorted({unit >> 4 for unit in pairs})
    words += [256 + 4096 + 16 * (runs.index(run) + 1 if run in runs else 0) for run in range(4096)]
    words += [0] * 16
    words += [(pairs.get(u, u) - u) % UNIT_COUNT for run in runs for u in range(run << 4, (run + 1) << 4)]
    return struct.pack(f"<{len(words) + 1}H", len(words) + 1, *words)


def casing_file(upper):
    return b"\x01\x00" + case_table(upper) + case_table({big: small for small, big in upper.items()})


def xp_files(source, *, versioned=False, unannounced=(), listed_twice=()):
    """By name. Contractions of the LCIDs in `unannounced` get no bits on their first units."""
    default = default_rows(source)
    tailorings = {int(key, 16): tailoring for key, tailoring in source.tailorings.items()}
    files, contractions, exceptions = {}, [], []
    for lcid, tailoring in tailorings.items():
        rows, bits = merged(tailoring.exceptions), {}
        if lcid in IDEOGRAPH_FILES:
            moved = {unit: rows.pop(unit) for unit in list(rows) if unit >= "\u3400"}
            files[IDEOGRAPH_FILES[lcid]] = ideograph_file(moved)
        if own := {units: row for units, row in merged(tailoring.contractions).items() if len(units) <= 3}:
            contractions.append(contraction_block(lcid, own))
        for units in () if lcid in unannounced else own:
            bits[units[0]] = max(bits.get(units[0], 0), 0x80 if len(units) == 2 else 0xC0)
            rows.setdefault(units[0], default.get(units[0], NO_WEIGHT))
        if rows:
            exceptions.append(exception_block(lcid, rows, bits))
    exceptions += [exception_block(lcid, {"q": Weight(14, 1, 2, 2)}, {}) for lcid in listed_twice]

    def having(trait):
        return counted("I", [(lcid,) for lcid in sorted(tailorings) if trait in tailorings[lcid].traits])

    files["sortkey.nls"] = bytes(4) + b"".join(
        cell(default.get(chr(u), NO_WEIGHT)) for u in range(UNIT_COUNT)
    )
    files["sorttbls.nls"] = b"".join(
        [
            (counted("2I", [(1, 0)]) + counted("2I", [(0xFFFFFFFF, 1)])) * versioned,
            having("reverse_diacritics"),
            having("double_contractions"),
            counted("I28s", [(lcid, name.encode("utf-16-le")) for lcid, name in IDEOGRAPH_FILES.items()]),
            counted("2H", [tuple(map(ord, units[1:])) for units in source.expansions]),
            with_heads("2I2H", contractions),
            with_heads("3I", exceptions),
            counted("2B", [(128, 114), (242, 13)], "H"),
            jamo_sections(source.jamo),
            b"\xa5" * 928,
        ]
    )
    return files


def write_disk(root, files, windows="WINDOWS"):
    """As on an English installation, whose ideograph files lie only in dllcache."""
    system = root / windows / "system32"
    (system / "DllCache").mkdir(parents=True)
    for name, data in files.items():
        spare = name in IDEOGRAPH_FILES.values()
        (system / "DllCache" / name.upper() if spare else system / name.title()).write_bytes(data)
    return root
