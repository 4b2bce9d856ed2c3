# Environment variables (BANK_PORT=9000) and arguments (--bank.port=9000) win over this file.
bank:
  port: 8080
  verbose: true
  closing-interval: 1h
  job-lease: 20s
  # database-url: postgres://bank@127.0.0.1:5432/bank
