# shellcheck shell=bash
# Mailpit, a mailbox for testing email: Go, with Vue and Bootstrap.

install_app() {
  conda_app mailpit=1.30.1
}

# mailpit_send FROM TO SUBJECT BODY [HEADER...]: delivers a message to the seeding server.
mailpit_send() {
  local from=${1,,} to=$2@example.com
  from=${from%% *}@example.com
  printf '%s\n' "From: $1 <$from>" "To: $to" "Subject: $3" "${@:5}" '' "$4" > message.eml
  curl --silent --show-error --noproxy '*' --unix-socket smtp.sock --retry 60 --retry-delay 1 --retry-all-errors \
    --mail-from "$from" --mail-rcpt "$to" --crlf --upload-file message.eml smtp://localhost
}

mailpit_seed() {
  mailpit_send 'Ada Lovelace' team 'Minutes of the meeting' 'We agreed to paint the shed.' 'Cc: archive@example.com'
  mailpit_send 'Grace Hopper' accounts 'Invoice 1042' '--part
Content-Type: text/plain

Please pay 120 euros by Friday.
--part
Content-Type: text/csv
Content-Disposition: attachment; filename="invoice.csv"

item,price
Compost,120
--part--' 'X-Tags: Billing' 'Content-Type: multipart/mixed; boundary=part'
  mailpit_send 'Edith Clarke' finance 'Invoice 1043' 'Please pay 75 euros by Monday.' 'X-Tags: Billing'
  mailpit_send 'Alan Turing' newcomer 'Welcome aboard' '--part
Content-Type: text/plain

Your account is ready, in plain text.
--part
Content-Type: text/html

<h1>Hello, newcomer</h1><p style="border-radius:4px">Your plot is number 17.</p>
--part--' 'Content-Type: multipart/alternative; boundary=part'
  mailpit_send 'Linus Pauling' support 'Hose is leaking' 'It drips at the tap.' 'X-Tags: Urgent'
  mailpit_send 'Margaret Hamilton' members 'Spring newsletter' 'The tulips are out.' 'X-Tags: News'
  mailpit_send 'Mary Somerville' kitchen 'Lunch on Thursday' 'There will be soup.'
  mailpit_send 'Charles Babbage' keys 'Gate code' 'The new code is 1815.'
  mailpit_send 'Prize Office' winner 'You have won a yacht' 'Claim it today.'
  mailpit_send 'Watch Shop' buyer 'Cheap watches' 'Two for the price of one.'
}

start_app() {
  need curl curl
  # The browser tests need no SMTP port, so that server listens on a Unix socket.
  local seeder mailpit=("$APP_HOME/conda/bin/mailpit" --database mail.db --smtp unix:smtp.sock:600 --smtp-disable-rdns
    --disable-version-check --block-remote-css-and-fonts --quiet)

  # Seeding goes through a Unix socket, so that the port answers only once the data is there.
  "${mailpit[@]}" --listen unix:seed.sock:600 &
  seeder=$!
  # shellcheck disable=SC2064
  trap "kill $seeder" EXIT
  mailpit_seed
  trap - EXIT
  kill "$seeder"
  wait "$seeder" || true
  rm -f smtp.sock

  exec "${mailpit[@]}" --listen "127.0.0.1:$APP_PORT"
}
