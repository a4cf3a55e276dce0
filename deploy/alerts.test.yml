rule_files: [alerts.yml]
tests:
  - name: a dead feed fires once for a cluster, and one late bar does not
    interval: 1m
    input_series:
      - { series: 'bellwether_feed_stale{instance="a",symbol="SPY"}', values: 0 1 0 0 0 1x5 }
      - { series: 'bellwether_feed_stale{instance="b",symbol="SPY"}', values: 0 1 0 0 0 1x5 }
      - { series: 'bellwether_feed_stale{instance="a",symbol="QQQ"}', values: 0x10 }
    alert_rule_test:
      - { eval_time: 1m, alertname: BellwetherFeedDead }
      - eval_time: 7m
        alertname: BellwetherFeedDead
        exp_alerts:
          - exp_labels: { severity: critical, symbol: SPY }
            exp_annotations:
              summary: A bar of SPY is overdue. Look at the feed's log, and at its provider.

  - name: a symbol that stays stale at any gateway fires, and a bar's close does not
    interval: 1m
    input_series:
      - { series: 'bellwether_symbols{instance="a",status="stale"}', values: 0 900 0 0 0 2x5 }
      - { series: 'bellwether_symbols{instance="b",status="stale"}', values: 0x10 }
      - { series: 'bellwether_symbols{instance="a",status="closed"}', values: 5x10 }
    alert_rule_test:
      - { eval_time: 4m, alertname: BellwetherSymbolsStale }
      - eval_time: 7m
        alertname: BellwetherSymbolsStale
        exp_alerts:
          - exp_labels: { severity: critical }
            exp_annotations:
              summary: 'Stale symbols: 2. Their feed, their pricer or the broker is at fault.'

  - name: a queue that never empties fires, and one that does between bars does not
    interval: 1m
    input_series:
      - { series: 'bellwether_queue_depth{instance="a"}', values: 0 10+10x14 }
      - { series: 'bellwether_queue_depth{instance="b"}', values: 90 60 30 9 0 90 60 30 9 0 90 60 30 9 0 90 }
    alert_rule_test:
      - eval_time: 13m
        alertname: BellwetherBacklog
        exp_alerts:
          - exp_labels: { severity: warning, instance: a }
            exp_annotations:
              summary: a prices more slowly than bars come. Add workers or pricers, or lower --paths.

  - name: a store that fails at each bar fires, and one election does not
    interval: 1m
    input_series:
      - { series: 'bellwether_store_failing{instance="a"}', values: 1 0 0 0 0 1 0 0 0 0 }
      - { series: 'bellwether_store_failing{instance="b"}', values: 0 0 1 0x6 }
      - { series: 'bellwether_unrecorded_total{instance="a"}', values: 0x4 3x4 }
      - { series: 'bellwether_unrecorded_total{instance="b"}', values: 7x9 }
    alert_rule_test:
      - eval_time: 8m
        alertname: BellwetherStoreFailing
        exp_alerts:
          - exp_labels: { severity: critical, instance: a }
            exp_annotations:
              summary: a could not store what it was sent. Its /readyz and its log have the cause.
      - eval_time: 8m
        alertname: BellwetherRecordFailing
        exp_alerts:
          - exp_labels: { severity: warning, instance: a }
            exp_annotations:
              summary: a publishes chains that its record cannot take.

  - name: a lost broker and a lost process fire, and a process that is cut off is not a lost broker
    interval: 1m
    input_series:
      - { series: 'bellwether_stream_copies{instance="a",stream="bars"}', values: 3 2x8 }
      - { series: 'bellwether_stream_copies{instance="a",stream="events"}', values: 3x9 }
      - { series: 'bellwether_stream_copies{instance="b",stream="events"}', values: 0x9 }
      - { series: 'up{job="bellwether",instance="c"}', values: 1 0x8 }
    alert_rule_test:
      - eval_time: 7m
        alertname: BellwetherTooFewCopies
        exp_alerts:
          - exp_labels: { severity: warning, stream: bars }
            exp_annotations:
              summary: 'Copies of bars: 2. It would not outlive the loss of a broker.'
      - eval_time: 7m
        alertname: BellwetherDown
        exp_alerts:
          - exp_labels: { severity: critical, job: bellwether, instance: c }
            exp_annotations:
              summary: c does not answer.
