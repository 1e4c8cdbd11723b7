export const HELP = `Finds what changed in each column of a table, and prints it, largest first.

Usage
  shiftpoint FILE...        CSV, JSON, JSON Lines, a log or a workbook; - is standard input
  shiftpoint - --follow     report live, from lines piped in

What to look at
  --column NAME             only this column; may be repeated
  --together                one detector for all the series, not one each
  --period day              hour, day, week, year, a number of points, or none; found if left out
  --waveform                look for changes in the shape of a repeating signal
  --read NAME=VALUE         settle a guess about the file, as in dateOrder=dmy or sheet=Sales

What to report
  --since 7d|DATE           from 7 days before the last row (or s, m, h, w, y), or from 2024-03-01
  --min-shift 5%|12         moves of a level by at least this share, or this amount
  --direction up|down       moves of a level in this direction
  --sensitivity 0.5         from 0 to 1; higher reports more, and more false alarms
  --top N                   the N largest changes

Output
  --json                    a line of JSON for each file; with --follow, for each change
  --fail-on-change          exit with 1 if a change is reported
  --help, --version

The exit code is 2 for bad input. Times are in UTC. NO_COLOR turns colour off.

Examples
  shiftpoint metrics.csv --since 7d
  shiftpoint benchmarks.csv --since 14d --direction up --min-shift 5% --fail-on-change
  tail -f requests.jsonl | shiftpoint - --follow --column latency`;
