"""The analogs in a run's messages, for `compare`."""

from collections.abc import Mapping

from formats.period import daily_weather, dates_message


def findings(records: Mapping[str, bytes]) -> dict[str, dict[str, str]]:
    analogs = {}
    if (name := "dates_message.txt") in records:
        for row in dates_message.parse(records[name], name).rows:
            analogs[row.dtg] = "accepted" if row.accepted else "listed"
    if (name := "daily_weather.txt") in records:
        analogs |= dict.fromkeys(daily_weather.parse(records[name], name).analogs, "accepted")
    return {"analog": analogs}
