# Example rules, for a scrape job named "chitbook". Tune the thresholds to your company.
groups:
  - name: chitbook
    rules:
      - alert: ChitbookDown
        expr: up{job="chitbook"} == 0
        for: 2m
        labels: { severity: critical }
        annotations: { summary: "{{ $labels.instance }} does not answer." }
      - alert: ChitbookPartDown
        expr: chitbook_up == 0
        for: 2m
        labels: { severity: critical }
        annotations: { summary: "The {{ $labels.part }} does not answer." }
      - alert: ChitbookDiskFilling
        expr: chitbook_disk_free_bytes / chitbook_disk_size_bytes < 0.1
        for: 15m
        labels: { severity: warning }
        annotations: { summary: "Under a tenth of the {{ $labels.folder }} disk is free." }
      - alert: ChitbookErrors
        expr: sum(increase(chitbook_http_requests_total{status=~"5.."}[10m])) > 5
        labels: { severity: warning }
        annotations: { summary: "Requests are failing. The log names the cause." }
      - alert: ChitbookSlow
        expr: histogram_quantile(0.95, sum by (le) (rate(chitbook_http_request_duration_seconds_bucket{route="/api/trpc"}[10m]))) > 1
        for: 15m
        labels: { severity: warning }
        annotations: { summary: "Pages wait over a second for their data." }
      - alert: ChitbookJobsStuck
        expr: max(chitbook_oldest_job_age_seconds) > 3600
        labels: { severity: warning }
        annotations: { summary: "A job has waited an hour. Check the workers and the mail server." }
      - alert: ChitbookJobsFailed
        expr: max(chitbook_jobs_failed) > 0
        for: 1h
        labels: { severity: info }
        annotations: { summary: "Jobs have failed for good. See Admin, Jobs." }
      - alert: ChitbookReviewLate
        expr: max(chitbook_review_queue_age_seconds) > 14 * 86400
        labels: { severity: info }
        annotations: { summary: "A receipt has waited two weeks for review." }
