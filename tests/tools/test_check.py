import json

from emulator.core.embedded import paper


def test_every_difference_has_a_reason_and_every_reason_a_difference(oldcast):
    numbers = oldcast.json("check")["numbers"]
    assert len(numbers) > 300
    assert len({(each["paper"], each["where"]) for each in numbers}) == len(numbers)
    explained = {
        (name, where)
        for name, known in paper("discrepancies").items()
        for each in known
        for where in each["where"]
    }
    assert {
        (each["paper"], each["where"]) for each in numbers if each["status"] != "agrees"
    } == explained


def test_a_slip_in_a_transcription_fails_the_check(oldcast, monkeypatch):
    monkeypatch.setitem(paper("sam")["table_3"]["all"], "sam", [0.84, 0.55, 0.65, 0.64, 0.66])
    finished = oldcast("check", "--json")
    unexplained = [
        each["where"]
        for each in json.loads(finished.out)["numbers"]
        if each["status"] == "differs" and not each["reason"]
    ]
    assert finished.status == 1
    assert "Table 3, sam, A" in unexplained


def test_the_emulators_numbers_move_with_the_emulator(oldcast, monkeypatch):
    before = oldcast.json("check")
    monkeypatch.setattr(
        "emulator.sam.verification.printed_numbers.three_hourly", lambda hours: hours.mean()
    )
    after = json.loads(oldcast("check", "--json").out)
    moved = [row for row in after["numbers"] if row not in before["numbers"]]
    assert {row["worked_by"] for row in moved} == {"emulator"}
    assert sum(before["totals"].values()) == len(before["numbers"])
