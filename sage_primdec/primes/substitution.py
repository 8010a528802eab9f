"""The search for minimal primes by substitution: cover the variety by pieces, and close those that matter."""

import math
from collections.abc import Iterator

from ..algebra.arithmetic import is_soon_carried
from ..algebra.submodule import Submodule
from ..context import current, extend_budget, off_the_clock
from ..runtime import attempt
from .containment import minimal_among, variables_in
from .orbits import Orbits
from .pieces import CLOSURE, Piece, closure_by_f4, suits_f4
from .splitting import Splitter

# After so many branches, a search starts again with the symmetries, if there are any.
_FEW_BRANCHES = 400
# After so many, it looks whether its largest piece is the whole variety, for so long, and with powers up to this one.
_BRANCHES_BEFORE_LOOK, _SECONDS_FOR_LOOK, _LOW_POWER = 25, 0.1, 8
_FEW_PIECES = 5
_SECONDS_FOR_COMPONENT = 0.2
# If the variety is the graph of a polynomial map, only the basis of the answer is left, and no search is spared that.
_SECONDS_FOR_GRAPH = 10.0
# A run of F4 that is stopped is lost, and in a race it would have a small share of the time.
_SECONDS_FOR_F4 = 17.0
# The turns so far may have ended before each of the other ways to close the piece was tried.
_SECONDS_BEFORE_F4 = 1.0
# While pieces keep coming, each buys so much time, up to a limit.
_SECONDS_PER_PIECE, _SECONDS_PER_QUICK_PIECE, _MOST_PIECES = 0.02, 0.004, 100
# If a closure takes longer than this, the images of its prime come cheaper than their closures.
_SECONDS_FOR_ORBIT = 0.015


class SubstitutionSearch:
    """One search, which goes on where it was when its time ran out."""

    def __init__(self, orbits: Orbits, ideal: Submodule, height: int, eagerness: float, saturates: bool) -> None:
        """``eagerness`` and ``saturates`` are those of :class:`Splitter`."""
        monomials = [f for f in ideal.basis if f.number_of_terms() == 1] if ideal.has_basis else []
        self._ideal, self._orbits = ideal, orbits
        self._problem = [*ideal.short_generators, *monomials], height
        self._splitter = Splitter(ideal.ring, eagerness, saturates)
        self._splitter.start(*self._problem)
        self._steps, self._spare_seconds = 0, _SECONDS_FOR_COMPONENT
        # The largest dimension of a piece so far, and what it was at the last look.
        self._largest = self._looked_at = -1
        self._is_symmetric = self._has_orbits = False
        # Has a single step outlasted a turn?
        self.is_stuck = False
        self._pieces: list[Piece] = []
        self._closures: dict[Piece, Submodule] = {}
        self._found: dict[Submodule, int] = {}

    def primes(self) -> list[Submodule]:
        """Return the minimal primes up to the height."""
        self._cover()
        # By falling dimension, a piece that is no component lies on a prime that is known by then.
        self._pieces.sort(key=lambda piece: piece.dimension)
        if len(self._pieces) == 1 and self._pieces[0].is_graph:
            extend_budget(_SECONDS_FOR_GRAPH)
        if len(self._pieces) > _FEW_PIECES and not self._found and not self._is_symmetric:
            if self._pieces[-1].dimension > self._pieces[-2].dimension:
                self._closure(self._pieces[-1])
            if attempt(self._is_irreducible, _SECONDS_FOR_LOOK):
                self._pieces = []
        while self._pieces:
            started = current().work_time()
            self._close(self._pieces[-1])
            self._pieces.pop()
            # Any other search would have to find these primes too.
            extend_budget(current().work_time() - started)
        return minimal_among(self._found)

    def primes_if_quick(self, seconds: float) -> list[Submodule] | None:
        """Do the same, unless the pieces are slow to come. That is judged between two steps, so no work is lost."""
        if self.is_stuck:
            return None
        self.is_stuck = True
        self._cover(current().work_time() + seconds, _SECONDS_PER_QUICK_PIECE)
        primes = None if self._splitter.pending else self.primes()
        self.is_stuck = False
        return primes

    def primes_after_f4(self) -> list[Submodule] | None:
        """Do the same if the pieces are at hand, and F4 closes the largest that is left."""
        if not self.is_stuck:
            self._cover(current().work_time() + _SECONDS_FOR_LOOK)
        if self._splitter.pending or not self._pieces:
            return None
        piece = max(reversed(self._pieces), key=lambda piece: piece.dimension)
        if piece in self._closures or self._candidates(piece) or not suits_f4(piece, self._ideal):
            return None
        with off_the_clock(_SECONDS_FOR_F4):
            prime = attempt(lambda: self._closure(piece), _SECONDS_BEFORE_F4) or closure_by_f4(piece, self._ideal)
        if prime is None:
            return None
        self._closures[piece] = prime
        return self.primes()

    @property
    def has_few_pieces(self) -> bool:
        """Does the search so far suggest that there are only a few components?"""
        return len(self._pieces) + len(self._found) <= _FEW_PIECES

    @property
    def has_main_piece(self) -> bool:
        """Does it suggest that one component is most of the variety? On such a one, no variable vanishes."""
        return self.has_few_pieces and any(piece.dimension > 1 and not piece.zeros for piece in self._pieces)

    def has_other_prime(self) -> bool:
        """Does a piece show, given the ideal's basis, that the ideal is not prime?"""
        ideal = self._ideal
        largest = [piece for piece in self._pieces if piece.dimension == ideal.dimension]
        if any(piece in self._closures and not self._closures[piece] <= ideal for piece in largest):
            return True
        return len(largest) > 1 or any(ideal.ring.gen(i) not in ideal for piece in largest for i in piece.zeros)

    def known_primes(self, dimension: int) -> Iterator[Submodule]:
        """Yield the primes of the pieces so far that have this dimension, or primes inside them."""
        yield from (prime for prime in self._found if prime.dimension == dimension)
        for piece in self._pieces:
            if piece.dimension == dimension:
                yield self._component(piece)

    def _cover(self, until: float = math.inf, seconds_per_piece: float = _SECONDS_PER_PIECE) -> None:
        while self._splitter.pending and current().work_time() < until:
            # A symmetry at most divides the work by the order of its group.
            if self._steps == _FEW_BRANCHES and len(self._orbits.permutations) > 2:
                self._splitter.start(*self._problem, self._orbits.permutations)
                self._pieces, self._found, self._is_symmetric = [], {}, True
            self._pieces += (new := self._splitter.step())
            if new and _FEW_PIECES < len(self._pieces) < _MOST_PIECES:
                extend_budget(seconds := seconds_per_piece * len(new))
                until += seconds
            self._largest = max([self._largest, *(piece.dimension for piece in new)])
            self._steps += 1
            is_due = self._steps >= _BRANCHES_BEFORE_LOOK and self._splitter.pending and not self._is_symmetric
            if is_due and self._largest > self._looked_at:
                if attempt(self._is_irreducible, _SECONDS_FOR_LOOK):
                    self._splitter.pending, self._pieces = [], []
                self._looked_at = self._largest

    def _is_irreducible(self) -> bool:
        """Often one piece is the whole variety, and all the branches that are left are its degenerate cases."""
        first = max(self._pieces, key=lambda piece: piece.dimension)
        others = [piece for piece in self._pieces if piece is not first]
        if any(piece.dimension >= first.dimension or not first.zeros <= piece.zeros for piece in others):
            return False
        if (ideal := self._ideal).dimension != first.dimension:
            return False
        prime = self._component(first)
        equations = ideal.outside(prime.basis)
        if is_irreducible := all(is_soon_carried(ideal, f, ideal.whole, _LOW_POWER) for f in equations):
            self._found = {prime: variables_in(prime)}
        return is_irreducible

    def _candidates(self, piece: Piece) -> list[Submodule]:
        """Return the known primes on which the piece may lie."""
        zeros = sum(1 << i for i in piece.zeros)
        # Only a symmetry can bring the same piece twice. Points are closed sooner than they are substituted.
        least = piece.dimension + (piece.is_graph or not self._has_orbits) if piece.dimension else math.inf
        return [prime for prime, inside in self._found.items() if inside & zeros == inside and prime.dimension >= least]

    def _closure(self, piece: Piece) -> Submodule:
        if piece not in self._closures:
            self._closures[piece] = CLOSURE(piece, self._ideal, self._candidates(piece))
        return self._closures[piece]

    def _component(self, piece: Piece) -> Submodule:
        """Close a piece, once with more time if it is a largest component. Any search has to find that one."""
        if piece not in self._closures and piece.dimension == self._ideal.dimension:
            extend_budget(self._spare_seconds)
            self._spare_seconds = 0.0
        return self._closure(piece)

    def _close(self, piece: Piece) -> None:
        started = current().work_time()
        if (prime := self._closure(piece)) not in self._found:
            was_slow = len(self._pieces) > 2 and current().work_time() - started > _SECONDS_FOR_ORBIT
            orbit = self._orbits.primes(prime) if self._is_symmetric or was_slow else [prime]
            self._found |= {each: variables_in(each) for each in orbit}
            self._has_orbits |= len(orbit) > 1
