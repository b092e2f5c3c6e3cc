"""One text of the user's, and the way from an offset in it to a line and a column."""

from __future__ import annotations

from gasp.errors import Position


class Document:
    """`data` is UTF-8, and offsets count its bytes. Asking for positions in rising order takes linear time in all."""

    # The place last asked for, and its line.
    _offset: int
    _line: int
    _column: int
    _line_end: int
    _line_text: str

    def __init__(self, file: str, data: bytes) -> None:
        self.file = file
        self.data = data
        self._rewind()

    @classmethod
    def of_text(cls, file: str, text: str) -> Document:
        return cls(file, text.encode("utf-8", "surrogatepass"))

    def text(self, start: int, end: int) -> str:
        return self.data[start:end].decode("utf-8", "surrogatepass")

    def position(self, offset: int) -> Position:
        if offset < self._offset:
            self._rewind()
        if offset > self._line_end:
            data = self.data
            self._line += data.count(b"\n", self._offset, offset)
            self._offset = data.rfind(b"\n", 0, offset) + 1
            self._column = 1
            end = data.find(b"\n", offset)
            self._line_end = end if end >= 0 else len(data)
            self._line_text = self.text(self._offset, self._line_end).rstrip("\r")
        if offset > self._offset:
            self._column += len(self.text(self._offset, offset))
            self._offset = offset
        return Position(self.file, self._line, self._column, self._line_text)

    def _rewind(self) -> None:
        self._offset = 0
        self._line = self._column = 1
        self._line_end = -1
        self._line_text = ""
