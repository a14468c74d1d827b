import pytest


@pytest.mark.slow
def test_the_page_has_the_results_of_the_trials_and_they_can_be_repeated():
    from benchmarks.reproduction import PAGE, filled
    from benchmarks.reproduction_trials import STUDIES, read
    from netcouple.studies.trial import Trial, perform

    page = PAGE.read_text(encoding="utf-8")
    assert filled(page) == page
    stored = read().query("part == 'patterns' and pair == 'BA-BA' and probability == 0.5")
    for row in stored.query("repetition == 1").itertuples():
        record = perform(Trial(STUDIES["patterns"], "ba-ba", 0.5, row.method, 1), None)
        assert (record["c_max"], record["closeness"]) == (row.c_max, row.closeness)
