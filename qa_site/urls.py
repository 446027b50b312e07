from django.urls import include, path
from django.views.generic import TemplateView
from django.views.i18n import set_language
from drf_spectacular.views import SpectacularAPIView
from rest_framework.routers import SimpleRouter

import standards.api
import standards.urls
from inspections.accounts import api as accounts
from inspections.accounts.access import allow_all, public
from inspections.accounts.models import EVERYONE
from inspections.analysis import api as analysis
from inspections.certificates import api as certificates
from inspections.files import api as files
from inspections.lots import api as lots
from inspections.plans import api as plans
from inspections.review import api as review
from qa_site import views

router = SimpleRouter()
router.register("tokens", accounts.TokenViewSet, "api-token")
router.register("customers", accounts.CustomerViewSet, "api-customer")
router.register("gauges", review.GaugeViewSet, "api-gauge")
router.register("parts", lots.PartViewSet, "api-part")
router.register("plans", plans.PlanViewSet, "api-plan")
router.register("characteristics", plans.CharacteristicViewSet, "api-characteristic")
router.register("inspections", review.InspectionViewSet, "api-inspection")
router.register("imports", files.ImportViewSet, "api-import")
router.register("nonconformances", review.NonconformanceViewSet, "api-nonconformance")
router.register("certificates", certificates.CertificateViewSet, "api-certificate")

api = [
    path("schema/", public(SpectacularAPIView.as_view()), name="api-schema"),
    path("docs/", public(TemplateView.as_view(template_name="api_docs.html")), name="api-docs"),
    *analysis.urlpatterns,
    *allow_all(EVERYONE, standards.api.urlpatterns),
    *files.urlpatterns,
    *router.urls,
]

urlpatterns = [
    path("", views.home, name="home"),
    path("healthz", views.healthz, name="healthz"),
    path("language/", public(set_language), name="language"),
    path("limits/", include(allow_all(EVERYONE, standards.urls.urlpatterns))),
    path("", include("inspections.accounts.urls")),
    path("", include("inspections.gauges.urls")),
    path("", include("inspections.plans.urls")),
    path("", include("inspections.lots.urls")),
    path("", include("inspections.certificates.urls")),
    path("", include("inspections.review.urls")),
    path("", include("inspections.files.urls")),
    path("", include("inspections.analysis.urls")),
    path("api/v1/", include(api)),
]
handler404 = views.not_found
