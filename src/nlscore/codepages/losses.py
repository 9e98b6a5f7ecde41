"""Finding what encoding would lose."""

import string
from collections.abc import Iterator
from enum import Enum

from attrs import frozen

from nlscore.codepages.composite import Cluster, clusters
from nlscore.codepages.scheme import Scheme, Writing
from nlscore.codepages.streams import Decoder, Encoder


class LossKind(Enum):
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


class LossFinder:
    def __init__(self, scheme: Scheme, how: Writing) -> None:
        self._scheme, self._how = scheme, how
        self._fates: dict[str, tuple[LossKind, bytes, str]] = {}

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
        kind, data, becomes = self._fate(cluster.text)
        if self._scheme.find_inexact(cluster.text, 0, 0):
            kind = LossKind.DISCARDED
        return Loss(cluster.start, text[cluster.start : cluster.end], kind, data, becomes)

    def _fate(self, character: str) -> tuple[LossKind, bytes, str]:
        if (fate := self._fates.get(character)) is None:
            encoder = Encoder(self._scheme, self._how)
            data = encoder.write(character) + encoder.finish()
            fits = self._how.best_fit and self._scheme.has_best_fit(character)
            kind = LossKind.BEST_FIT if fits else LossKind.DEFAULT
            fate = self._fates[character] = kind, data, Decoder(self._scheme).read(data, final=True)
        return fate
