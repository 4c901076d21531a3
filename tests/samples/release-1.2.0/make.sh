# How release 1.2.0 made this folder. It is a record, and is not to be run again.
# Every input is made up or embedded.
set -e
IN=../release-1.1.0/inputs
run() { name=$1; shift; oldcast "$@" --charts none --out "$name" > /dev/null; }

run runs/ho ho run $IN/daily --fit 1930:1932 --normals 1930:1932 --week 1933-01-16
run runs/besk besk run $IN/soundings.csv --area north-america --time 1980-05-05T12 \
    --corrections $IN/corrections.csv --set batch=7 --bundle
run runs/besk-machine besk run $IN/soundings.csv --area north-america --time 1980-05-05T12 --machine
run runs/sam sam run $IN/hourly.csv.gz --upper $IN/waves.nc --perfect-prog --time 1980-05-05T07 \
    --hours 11
run runs/fnwc fnwc run --archive $IN/europe.nc --date 2003-01-15 --days 1
run runs/dool dool run --archive $IN/europe.nc --date 2003-01-15 --at 46,0 --radius 1
run operation fnwc operate --archive $IN/europe.nc --from 2003-01-13 --to 2003-01-16 --days 1
run machine-operation besk operate $IN/soundings.csv --area north-america --to 1980-05-05T12 \
    --machine --normal runs/besk/normals.tape --set step_minutes=60
oldcast dool hindcast hindcast.nc --archive $IN/europe.nc --from 2003-01-10 --to 2003-01-12 \
    --every 2 --days 1 --radius 1
find . -name report.html -delete  # nothing reads them
