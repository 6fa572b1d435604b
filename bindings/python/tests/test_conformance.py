"""pandas' own tests of an extension array."""

import operator

import compact_vec as cv
import numpy as np
import pandas as pd
import pandas._testing as tm
import pytest
from pandas.tests.extension import base
from pandas.tests.extension.conftest import *  # noqa: F403
from support import PANDAS

LENGTH = 10 if PANDAS >= (3, 0) else 100
# These tests make a missing value themselves, and expect the dtype to stay. test_everyday.py has their like.
WITH_GAPS = """
align align_frame align_series_frame argmin_argmax_all_na concat_columns
concat_extension_arrays_copy_false equals merge reindex
series_constructor_no_data_with_index series_constructor_scalar_na_with_index
setitem_with_expansion_dataframe_column setitem_with_expansion_row unstack where_series
""" + ("combine_first" if PANDAS < (3, 0) else "")


@pytest.fixture
def dtype():
    return cv.CompactDtype()


@pytest.fixture
def data():
    return cv.CompactArray(np.arange(1, LENGTH + 1) * 1.25)


@pytest.fixture
def data_for_twos():
    return cv.CompactArray([2.0] * LENGTH)


@pytest.fixture
def data_missing():
    return cv.CompactArray([np.nan, 1.5])


@pytest.fixture
def data_for_sorting():
    return cv.CompactArray([1.5, 2.25, -0.1])


@pytest.fixture
def data_missing_for_sorting():
    return cv.CompactArray([1.5, np.nan, -0.1])


@pytest.fixture
def data_for_grouping():
    return cv.CompactArray([1.5, 1.5, np.nan, np.nan, -0.1, -0.1, 1.5, 2.25])


@pytest.fixture
def na_cmp():
    return lambda left, right: np.isnan(left) and np.isnan(right)


if PANDAS < (3, 1):
    # These fixtures were then in pandas' top conftest.py, which cannot be imported without Hypothesis.
    def _fixture(values):
        return pytest.fixture(params=values)(lambda request: request.param)

    all_arithmetic_operators = _fixture(
        [
            f"__{side}{name}__"
            for name in ("add", "sub", "mul", "floordiv", "truediv", "pow", "mod")
            for side in ("", "r")
        ]
    )
    all_boolean_reductions = _fixture(["all", "any"])
    all_numeric_accumulations = _fixture(["cumsum", "cumprod", "cummin", "cummax"])
    all_numeric_reductions = _fixture(
        ["count", "sum", "max", "min", "mean", "prod", "std", "var", "median", "kurt", "skew", "sem"]
    )
    comparison_op = _fixture([operator.eq, operator.ne, operator.gt, operator.ge, operator.lt, operator.le])
    sort_by_key = _fixture([None, lambda values: values])
    using_nan_is_na = _fixture([True])


class TestCompactArray(base.ExtensionTests):
    # The suite expects a TypeError from each operator, reduction and accumulation until told that it works.
    series_scalar_exc = frame_scalar_exc = series_array_exc = divmod_exc = None

    def _supports_reduction(self, ser, op_name):
        return True

    def _supports_accumulation(self, ser, op_name):
        return True

    def _cast_pointwise_result(self, op_name, obj, other, pointwise_result):
        # Arithmetic gives plain float64, as its results seldom shrink. The suite expects the operand's dtype.
        return cv.expand(pointwise_result)

    @pytest.mark.parametrize("na_action", [None, "ignore"])
    def test_map(self, data_missing, na_action):
        # `map` gives what it gives for float64, for the same reason.
        result = data_missing.map(lambda x: x, na_action=na_action)
        tm.assert_numpy_array_equal(result, data_missing.to_numpy())


class TestCompactIntArray(TestCompactArray):
    """Like int64 it holds no missing value, so the tests whose data has one are skipped."""

    @pytest.fixture(autouse=True)
    def skip_tests_with_gaps(self, request):
        if request.node.originalname.removeprefix("test_") in WITH_GAPS.split():
            pytest.skip("integers have no missing value")

    def check_reduce_frame(self, ser, op_name, skipna):
        # The result is plain, since a sum may be too large for the dtype.
        frames = pd.DataFrame({"a": ser}), pd.DataFrame({"a": cv.expand(ser)})
        tm.assert_series_equal(*(getattr(frame, op_name)(skipna=skipna) for frame in frames))

    @pytest.fixture
    def dtype(self):
        return cv.CompactIntDtype()

    @pytest.fixture
    def data(self):
        return cv.CompactIntArray([*range(1, 11)] + [1] * (LENGTH - 10))  # whose product fits int64

    @pytest.fixture
    def data_for_twos(self):
        return cv.CompactIntArray([2] * LENGTH)

    @pytest.fixture
    def data_for_sorting(self):
        return cv.CompactIntArray([1, 2, -1])

    @pytest.fixture
    def data_missing(self):
        pytest.skip("integers have no missing value")

    @pytest.fixture
    def data_missing_for_sorting(self):
        pytest.skip("integers have no missing value")

    @pytest.fixture
    def data_for_grouping(self):
        pytest.skip("integers have no missing value")

    @pytest.fixture
    def all_data(self, data):
        return data
