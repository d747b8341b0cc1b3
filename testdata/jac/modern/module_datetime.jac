import datetime as dt;
import time;
import from datetime { date, datetime, timedelta, timezone }
import from attempts { attempt }

with entry {
    leap = datetime(2024, 2, 29, 13, 5, 9, 120);
    print(leap, repr(leap), leap.date(), repr(leap.time()), leap.isoformat(timespec="minutes"), f"{leap:%d %B %Y}");
    print(leap.strftime("%a %b %y %j %U %I:%M%p %f %%"), leap.weekday(), leap.isocalendar(), leap.toordinal(), leap.ctime());
    print(leap + timedelta(days=366, hours=-14), leap - datetime(2024, 1, 1), date(2025, 1, 1) - leap.date(), leap.replace(day=1));
    print(sorted([date(2020, 5, 1), date(2019, 6, 2)]), {leap: 1}[leap + timedelta()], datetime.combine(date.min, dt.time(8)));

    span = timedelta(weeks=1, minutes=90.5);
    print(span, repr(-span), span.total_seconds(), span / 4, span // timedelta(hours=1), divmod(span, timedelta(days=2)), bool(span * 0));

    east = timezone(timedelta(hours=5, minutes=30));
    noon = datetime(2024, 6, 1, 12, tzinfo=timezone.utc);
    print(noon.astimezone(east), noon.timestamp(), noon == noon.astimezone(east), repr(noon), east.tzname(None), noon.utcoffset());
    print(datetime.fromtimestamp(86400.5, dt.UTC), datetime.fromisoformat("2024-06-01T12:00Z"), date.fromisoformat("20240601"));
    print(datetime.strptime("3 Mar 99 7:08 pm -0100", "%d %b %y %I:%M %p %z"));

    attempt(date, 2023, 2, 29);
    attempt(datetime.strptime, "2024", "%Y-%m");
    attempt(datetime.fromisoformat, "soon");
    attempt(lambda : noon - leap);
    attempt(lambda : date.max + timedelta(1));

    print(time.gmtime(0), time.strftime("%F %T", time.gmtime(1e9)), time.strptime("2024-03", "%Y-%m").tm_yday);
    (wall, steady) = (time.time(), time.perf_counter());
    time.sleep(0.002);
    print(time.perf_counter() > steady, abs(datetime.now().timestamp() - wall) < 600, time.mktime(time.localtime(1e9)), len(time.tzname));
    attempt(time.sleep, -1);
}
