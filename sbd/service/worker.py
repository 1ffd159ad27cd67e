"""What the requests of one process share."""

from sbd.service.catalogue import Catalogue
from sbd.service.limits import Limits
from sbd.service.metrics import Metrics
from sbd.service.pipelines import Pipelines
from sbd.service.scheduler import Scheduler
from sbd.service.settings import Settings


class Worker:
    def __init__(self, settings: Settings, catalogue: Catalogue, metrics: Metrics) -> None:
        self.settings = settings
        self.catalogue = catalogue
        self.pipelines = Pipelines(catalogue)
        self.metrics = metrics
        self.limits = Limits(settings)
        self.scheduler = Scheduler()

    def reload_models(self) -> None:
        outcomes = self.catalogue.refresh()
        if any(outcomes):
            self.pipelines.forget()
        for succeeded in outcomes:
            self.metrics.count_reload(succeeded)
