export const HELP = `Finds what changed in each column of a table, and whether it is over.

Usage
  shiftpoint FILE...        CSV, JSON, JSON Lines, a log or a workbook; or pipe one in
  shiftpoint --runs FOLDER  a benchmark tool's results, a file for each run; or name the files
  shiftpoint --follow       report live, from lines piped in

What to look at
  --column NAME             only this column; may be repeated
  --ignore FROM..TO         leave out these dates or commits; may be repeated
  --time-zone NAME          the wall clock of cycles and dates, such as Europe/Berlin; default UTC
  --period day              hour, day, week, month, year, a number of points, or none; found if left out
  --together                one detector for all the series, not one each
  --waveform                look for changes in the shape of a repeating signal
  --read NAME=VALUE         settle a guess about the file, as in dateOrder=dmy or sheet=Sales
  --list-columns            show how each column was read, and stop

What to report
  --since 7d|DATE|COMMIT    from 7 days before the last row (or s, m, h, w, y), 2024-03-01 or a commit
  --last N                  changes that begin in the last N points
  --min-shift 5%|12         moves of a level by at least this share, or this amount
  --direction up|down       moves of a level in this direction
  --sensitivity 0.5         from 0 to 1; higher reports more, and more false alarms
  --top N                   the N largest changes

Output
  --all                     every event and plot, not only a screen or two
  --json                    a line of JSON for each file; with --follow, for each change
  --markdown                a summary with a table, for a pull request or a job
  --fail-on-regression      exit with 1 if a move for the worse still holds
  --higher-is-better NAME   in this column a fall is for the worse, as in a rate; may be repeated
  --fail-on-change          exit with 1 if any change is reported
  --help, --version

The exit code is 2 for bad input. NO_COLOR turns colour off.

Examples
  shiftpoint metrics.csv --since 7d
  shiftpoint benchmarks.csv --last 30 --min-shift 5% --fail-on-regression
  tail -f requests.jsonl | shiftpoint --follow --column latency`;
