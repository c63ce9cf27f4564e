"""LP files pass between cqp and HiGHS."""

import subprocess

import highspy
import pytest
from pytest import approx

AWKWARD = """NAME awkward
OBJSENSE
 MAX
ROWS
 N obj
 L 1st
 G end
 E a[1,2]
COLUMNS
 e1 obj 1 1st 1
 e1 end 1
 2x obj 2 1st 1
 2x a[1,2] 1
 free obj -1 a[1,2] -1
 inf obj 0.5 end 1
RHS
 RHS obj -4 1st 9
 RHS end -2 a[1,2] 1
RANGES
 RNG 1st 3 end 5
BOUNDS
 FR BND free
 MI BND e1
 UP BND e1 -1
 FX BND inf 2
QUADOBJ
 2x 2x -1
 2x e1 0.25
 e1 e1 -1
ENDATA
"""


def highs_with(path):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    assert highs.readModel(str(path)) != highspy.HighsStatus.kError
    highs.run()
    assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return highs


@pytest.mark.parametrize("name", ["portfolio.qps", "blend.lp", None])
def test_each_reads_what_the_other_writes(name, root, tmp_path, program):
    (tmp_path / "awkward.mps").write_text(AWKWARD)
    source = root / "data/examples" / name if name else tmp_path / "awkward.mps"
    expected = program(source)["objective"]
    subprocess.run(["cqp", "convert", source, tmp_path / "ours.lp"], check=True)
    highs = highs_with(tmp_path / "ours.lp")
    assert highs.getObjectiveValue() == approx(expected, rel=1e-5)
    highs.writeModel(str(tmp_path / "theirs.lp"))
    assert program(tmp_path / "theirs.lp")["objective"] == approx(expected, rel=1e-7)
