# Prometheus rules for a job named "bellwether" that scrapes every process. In a cluster each process reports every
# symbol, so the first two take the worst view, and fire once.
groups:
  - name: bellwether
    rules:
      - alert: BellwetherFeedDead
        # The gauge knows the symbol's calendar, so nights and holidays are quiet.
        expr: max by (symbol) (bellwether_feed_stale) == 1
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: A bar of {{ $labels.symbol }} is overdue. Look at the feed's log, and at its provider.

      - alert: BellwetherSymbolsStale
        # A bar's close leaves many symbols stale for some seconds, while they wait their turn.
        expr: max(bellwether_symbols{status="stale"}) > 0
        for: 2m
        labels: { severity: critical }
        annotations:
          summary: 'Stale symbols: {{ $value }}. Their feed, their pricer or the broker is at fault.'

      - alert: BellwetherBacklog
        # The queue has not emptied once in a whole bar.
        expr: min_over_time(bellwether_queue_depth[5m]) > 0
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: '{{ $labels.instance }} prices more slowly than bars come. Add workers or pricers, or lower --paths.'

      - alert: BellwetherStoreFailing
        # The gauge forgets a failed write after a minute, and a feed may write only every five.
        expr: sum_over_time(bellwether_store_failing[10m]) > 1
        labels: { severity: critical }
        annotations:
          summary: '{{ $labels.instance }} could not store what it was sent. Its /readyz and its log have the cause.'

      - alert: BellwetherRecordFailing
        expr: increase(bellwether_unrecorded_total[10m]) > 0
        labels: { severity: warning }
        annotations:
          summary: '{{ $labels.instance }} publishes chains that its record cannot take.'

      - alert: BellwetherTooFewCopies
        # Delete this rule if one broker is all that you mean to run.
        expr: max by (stream) (bellwether_stream_copies) < 3
        for: 5m
        labels: { severity: warning }
        annotations:
          summary: 'Copies of {{ $labels.stream }}: {{ $value }}. It would not outlive the loss of a broker.'

      - alert: BellwetherDown
        # The rules above are silent for a process that is gone.
        expr: up{job="bellwether"} == 0
        for: 1m
        labels: { severity: critical }
        annotations:
          summary: '{{ $labels.instance }} does not answer.'
