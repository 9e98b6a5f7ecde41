"""Finding what encoding would lose."""

import string
from collections.abc import Iterator
from enum import Enum
from typing import TypeAlias

from attrs import frozen

from nlscore.codepages.schemes.composite import Cluster, clusters
from nlscore.codepages.schemes.scheme import Scheme, Writing
from nlscore.codepages.streaming.streams import Decoder, Encoder


class LossKind(Enum):
    """What encoding does with text that the page lacks."""

    BEST_FIT = "best fit"
    DEFAULT = "default"
    DISCARDED = "discarded marks"


@frozen
class Loss:
    """`text`, at the Python index `start`, is written as `data`, which reads back as `becomes`."""

    start: int
    text: str
    kind: LossKind
    data: bytes
    becomes: str

    @property
    def end(self) -> int:
        return self.start + len(self.text)

    @property
    def yields_punctuation(self) -> bool:
        """Whether a best fit makes ASCII punctuation, which can slip past quoting done before it."""
        return self.kind is LossKind.BEST_FIT and any(c in string.punctuation for c in self.becomes)


_Fate: TypeAlias = tuple[LossKind, bytes, str]


class LossFinder:
    def __init__(self, scheme: Scheme, how: Writing) -> None:
        self._scheme, self._how = scheme, how
        self._best_fits: dict[str, _Fate] = {}
        self._defaults: dict[bytes, _Fate] = {}

    def find(self, text: str, state: int = 0, offset: int = 0) -> Iterator[Loss]:
        """The losses in `text`, if it starts at `offset` and in `state`."""
        index = self._scheme.find_inexact(text, 0, state)
        while index < len(text):
            yield Loss(offset + index, text[index], *self._fate(text[index]))
            index = self._scheme.find_inexact(text, index + 1, 0)

    def find_composing(self, text: str, flags: int) -> Iterator[Loss]:
        """The same under WC_COMPOSITECHECK. To join a base and its marks is no loss."""
        position = 0
        for cluster in clusters(text, self._scheme, flags):
            yield from self.find(text[position : cluster.start], offset=position)
            if not cluster.kept:
                yield self._cluster_loss(text, cluster)
            position = cluster.end
        yield from self.find(text[position:], offset=position)

    def _cluster_loss(self, text: str, cluster: Cluster) -> Loss:
        base_is_exact = self._scheme.find_inexact(cluster.text, 0, 0) > 0
        fate = self._written(LossKind.DISCARDED, cluster.text) if base_is_exact else self._fate(cluster.text)
        return Loss(cluster.start, text[cluster.start : cluster.end], *fate)

    def _fate(self, character: str) -> _Fate:
        if self._how.best_fit and self._scheme.has_best_fit(character):
            if character not in self._best_fits:
                self._best_fits[character] = self._written(LossKind.BEST_FIT, character)
            return self._best_fits[character]
        data = self._how.default_for(character)
        if data not in self._defaults:
            self._defaults[data] = self._read_back(LossKind.DEFAULT, data)
        return self._defaults[data]

    def _written(self, kind: LossKind, character: str) -> _Fate:
        encoder = Encoder(self._scheme, self._how)
        return self._read_back(kind, encoder.write(character) + encoder.finish())

    def _read_back(self, kind: LossKind, data: bytes) -> _Fate:
        return kind, data, Decoder(self._scheme).read(data, final=True)
