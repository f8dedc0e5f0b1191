import runpy

import pytest


@pytest.mark.parametrize(
    "path, header, allowed",
    [
        ("query/optimiser/a.cpp", '"rdf_store/store.hpp"', True),
        ("pathmodes/a.hpp", '"rdf_store/term_id.hpp"', False),
        ("loader/a.cpp", "<rocksdb/db.h>", False),
        ("parsing/a.hpp", "<antlr4-runtime.h>", True),
        ("gql/syntax/a.cpp", '"sparql/syntax/lexer.hpp"', False),
        ("query/optimiser/a.cpp", "<antlr4-runtime.h>", False),
        ("query/values/a.hpp", '"query/algebra/pattern.hpp"', False),
        ("query/exec/a.cpp", '"query/optimiser/estimator.hpp"', False),
        ("query/execution.cpp", '"query/optimiser/optimiser.hpp"', True),
        ("query/exec/a.cpp", '"results/format.hpp"', False),
        ("include/pathfinder/a.hpp", '"support/error.hpp"', False),
    ],
)
def test_an_include_goes_only_downwards(root, path, header, allowed):
    faults_in = runpy.run_path(root / "scripts/check_layers.py")["faults_in"]
    assert len(list(faults_in(path, f"#include {header}\n"))) == (0 if allowed else 1)
