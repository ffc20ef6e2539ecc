"""A load case as beam theory sees it, which is also where the shell's search starts."""

from typing import NamedTuple

from ltbfe.member import Beam
from ltbfe.theory import BeamMode, Forces, beam_mode, statics


class Case(NamedTuple):
    beam: Beam
    forces: Forces
    constant: Forces | None
    mode: BeamMode | None
    shared: bool  # whether other load cases on this beam are likely to follow
    may_be_held: bool = False  # whether a beam that cannot buckle as a member is still worth a result


def case_of(beam: Beam, shared: bool, may_be_held: bool = False) -> Case:
    forces = statics(beam.structure, beam.loading)
    constant = None if beam.constant.empty else statics(beam.structure, beam.constant)
    return Case(beam, forces, constant, beam_mode(beam, forces, constant), shared, may_be_held)
