from tests.benchmarks.inside.filling import as_browser, as_program, lab, logged_readings


def prepare(pushers, batch, certificates):
    submitted = [lab().submitted() for _ in range(certificates)]
    jobs = [lab().job() for _ in range(pushers)]
    return {
        "submitted": [(job.pk, job.submitted_digest) for job in submitted],
        "pushers": [(job.pk, as_program(lab().technician)) for job in jobs],
        "batch": logged_readings(batch),
        "manager": as_program(lab().manager),
        "browser": as_browser(lab().manager),
        "pages": ["/", "/jobs/", f"/jobs/{lab().submitted().pk}/", "/certificates/", f"/jobs/{jobs[0].pk}/"],
    }
