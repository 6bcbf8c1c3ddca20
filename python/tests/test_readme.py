import re


def test_the_readmes_example_runs(fixtures):
    (example,) = re.findall(r"```python\n(.*?)```", (fixtures.parent / "README.md").read_text("utf-8"), re.DOTALL)
    assert "assert" in example
    exec(example, {})
