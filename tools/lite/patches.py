"""Make Emscripten, in Pyodide, load python-flint sooner. None of this changes what is loaded.

python-flint is about forty small libraries over one of 17 MB, and for each of the small ones Emscripten goes
through all the symbols of the large one, twice.
"""

from pathlib import Path

PATCHES = {
    # Look a symbol up in a library's dependencies, and do not copy all their exports beforehand.
    "Object.assign(localScope,dso.exports)": "(localScope.libraries??=[]).push(dso.exports)",
    "Object.assign(localScope,exports)": "(localScope.libraries??=[]).push(exports)",
    "resolved=localScope[sym]": "resolved=localScope.libraries?.findLast(all=>all[sym])?.[sym]",
    # Only an entry that is new in the global offset table can still be undefined.
    "var GOT={};": "var GOT={},newInGOT=new Map;",
    "if(!weakImports.has(symName))": "newInGOT.set(symName,rtn);if(!weakImports.has(symName))",
    "of Object.entries(GOT)){": "of newInGOT){if(entry.value!=-1)newInGOT.delete(symName);",
    # A file is copied whenever it outgrows its room, so let a large one double too.
    "prevCapacity<CAPACITY_DOUBLING_MAX?2:1.125": "2",
}


def apply(script: Path) -> None:
    text = script.read_text("utf-8")
    for old, new in PATCHES.items():
        if text.count(old) != 1:
            raise ValueError(f"{script.name} has changed, and no longer has {old} once. Revise {__file__}.")
        text = text.replace(old, new)
    script.write_text(text, "utf-8")
