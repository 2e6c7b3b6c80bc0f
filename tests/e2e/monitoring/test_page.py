"""The live page in a real browser."""

import math
import re
import signal

import pytest

import browser
import harness
import stations
import wire
from ubx import mon_rf, sec_sig, ubx_epoch
from web import OUTPUTS, http_status

pytestmark = pytest.mark.xdist_group("browser")  # so that one browser serves them all


@pytest.fixture(scope="module")
def shared_page():
    with browser.chromium() as page:
        yield page


@pytest.fixture
def page(shared_page):
    shared_page.emulate(browser.PHONE)
    shared_page.complaints()
    yield shared_page
    shared_page.driver.get("about:blank")


def fits_the_screen(page):
    return page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def keep_sending(line, make_bytes, until, what):
    """Sends make_bytes(n) for n = 0, 1, ..., as fast as the condition can be checked."""
    numbers = iter(range(10**6))
    harness.wait_for(lambda: line.write(make_bytes(next(numbers))) or until(), what)


def test_a_simulated_drive(page, gateway, sim):
    served = gateway(sim("sbp", "--rate", 5, "--at", "-33.9,151.2").path, outputs=OUTPUTS)
    page.open(served)
    page.wait_text("#headline", "Working")
    page.wait_text(".signals .legend", "which are used is not reported")
    assert re.search(r"33\.\d{6}° S 151\.\d{6}° E", page.text(".position"))
    assert "SBP" in page.text(".link")
    assert {"GGPS", "RGLONASS", "EGalileo", "CBeiDou"} <= set(page.texts(".sky .legend li"))
    harness.wait_for(lambda: "L" in page.each(".track .line", "e.getAttribute('d')")[0], "a track")
    assert re.fullmatch(r"[125]0* c?m", page.text(".scale"))
    assert "1 viewer" in page.text("#outputs")
    assert page.evaluate("document.querySelector('.time').getBoundingClientRect().bottom"
                         "< innerHeight"), "the answer is not on a phone's first screen"
    backgrounds = set()
    for screen, scheme in ((browser.PHONE, "light"), (browser.DESKTOP, "dark")):
        page.emulate(screen, scheme)
        assert fits_the_screen(page)
        backgrounds.add(page.evaluate("getComputedStyle(document.body).backgroundColor"))
    assert len(backgrounds) == 2
    for width in (1024, 1100):  # where six readings share the least room
        page.emulate((width, 800), "light")
        assert page.each(".time dd:not(.note)",
                         "e.offsetHeight < 40 && e.scrollWidth <= e.clientWidth") == [True]
    assert page.complaints() == []


def test_a_real_capture(page, gateway, capture):
    page.open(gateway(f"file:{capture('osp/sirfstarv.log')}", outputs=OUTPUTS))
    page.wait_text(".satellites", "23 listed")
    page.wait_text(".position", "44.068")
    assert "121.314" in page.text(".position") and "2019-04-24" in page.text(".time")
    assert len(page.texts(".satellite")) == 23
    assert page.texts(".satellite.solid") and page.texts(".bars .hollow")
    assert page.complaints() == []


def test_each_reason_for_no_fix(page, gateway, pty, tmp_path):
    quiet, noisy, indoors = pty("quiet"), pty("noisy"), pty("indoors")
    served = gateway(tmp_path / "gone", quiet.path, noisy.path, indoors.path, outputs=OUTPUTS)
    page.open(served)
    sky = wire.nmea("GPGSV,1,1,03,01,45,090,26,02,00,180,21,12,07,344,")

    def says_why():
        noisy.write(b"\x01\x02 noise")
        return (page.texts(".badge") == ["No device", "No data", "Undecodable data", "No fix"]
                and "Too few satellites: 2 heard" in page.text(".why"))
    keep_sending(indoors, lambda n: wire.nmea_epoch(n, valid=False) + sky, says_why, "the reasons")
    assert page.text("#headline") == "No receiver has a fix"
    assert not page.texts(".position")
    # North is up and east is right; the horizon is 132 from the zenith.
    places = page.each(".satellite", "[e.lastChild.textContent, e.getAttribute('transform')]")
    assert dict(places)["G1"] in ("translate(66.0 0.0)", "translate(66.0 -0.0)")
    assert dict(places)["G2"] == "translate(0.0 132.0)"

    page.open(served, "?receiver=gone")
    page.wait_text("#headline", "No device")
    assert "gone is not there" in page.text("#detail")
    assert page.complaints() == []


def test_an_instrument_is_no_fault_until_it_is_gone(page, gateway, pty):
    ais = pty("ais")
    served = gateway(ais.path, outputs=OUTPUTS)
    ais.write(wire.nmea("AIVDM,1,1,,A,13u?etPv2;0n:dDPwUM1U1Cb069D,0", start="!"))
    page.open(served)
    page.wait_text("#headline", "Working")
    assert "Instrument" in page.text("#detail") and page.complaints() == []
    ais.unplug()
    page.wait_text("#headline", "No device")


def test_a_hostile_firmware_string_stays_text(page, gateway, pty):
    firmware = "</dd><img src=x onerror=document.title=1><script>alert(1)</script>" + "W" * 60
    line = pty()
    page.open(gateway(line.path, outputs=OUTPUTS))
    line.write(wire.sirf(b"\x06" + firmware.encode()))
    page.wait_text(".firmware", firmware)
    assert not page.texts("main img, main script")
    assert fits_the_screen(page)
    assert page.complaints() == []


def test_losing_the_gateway_and_finding_it_again(page, gateway, sim):
    device = sim("sirf", "--rate", 5).path
    served = gateway(device, outputs=OUTPUTS)
    page.open(served)
    page.wait_text("#headline", "Working")
    served.popen.send_signal(signal.SIGSTOP)  # silent, with the connection open
    try:
        page.wait_text("#headline", "Gateway lost")
    finally:
        served.popen.send_signal(signal.SIGCONT)
    page.wait_text("#headline", "Working")
    assert served.stop() == 0
    page.wait_text("#headline", "Gateway lost")
    assert not page.driver.find_element("css selector", ".badge").is_displayed()
    gateway(device, "--http", served.ports["http"], outputs=["nmea"])
    page.wait_text("#headline", "Working")
    assert page.driver.find_element("css selector", ".badge").is_displayed()


def test_a_hidden_page_lets_go(page, gateway, pty):
    served = gateway(pty().path, outputs=OUTPUTS)
    page.open(served)
    page.wait_text("#outputs", "1 viewer")
    first_tab = page.driver.current_window_handle
    page.driver.switch_to.new_window("tab")
    try:
        harness.wait_for(lambda: http_status(served)["viewers"] == 0, "the page to let go")
    finally:
        page.driver.close()
        page.driver.switch_to.window(first_tab)
    page.wait_text("#headline", "No data")
    assert http_status(served)["viewers"] == 1


def test_the_track_is_to_scale_across_the_date_line(page, gateway, pty):
    page.open(gateway(pty().path, outputs=OUTPUTS))
    line, bar, label = page.evaluate("""import("./track.js").then(({ trackPlot }) => {
        const plot = trackPlot([{ lat: 60, lon: 179.999, ms: 0 },
                                { lat: 60, lon: -179.999, ms: 1000 }], true);
        return [plot.querySelector(".line").getAttribute("d"),
                plot.querySelector(".scale path").getAttribute("d"),
                plot.querySelector(".scale").textContent];
    })""")
    start, end = map(float, re.findall(r"[ML](\S+) ", line))
    metres_per_unit = float(label.split()[0]) / float(re.search(r"h([\d.]+)", bar)[1])
    eastward_m = math.radians(0.002) * 6371000 * math.cos(math.radians(60))
    assert (end - start) * metres_per_unit == pytest.approx(eastward_m, rel=0.01)


def test_a_broker_that_is_down_is_shown(page, gateway, sim):
    broker = f"127.0.0.1:{harness.free_port()}"
    page.open(gateway(sim("nmea", "--rate", 5).path, "--mqtt", f"mqtt://{broker}",
                      outputs=OUTPUTS))
    page.wait_text("#headline", "Partly working")
    assert "mqtt: " in page.text("#detail")
    assert page.texts("#outputs .state.bad") == ["not connected"]
    assert broker in page.text("#outputs")
    harness.wait_for(lambda: re.search(r"[1-9]\d* in the spool", page.text("#outputs")), "a spool")
    assert page.complaints() == []


def test_corrections_and_chrony_that_are_down_are_shown(page, gateway, sim, tmp_path):
    caster, config = f"127.0.0.1:{harness.free_port()}", tmp_path / "navgate.conf"
    config.write_text(f"[receiver rover]\nsource = {sim('nmea', '--rate', 5).path}\n"
                      f"corrections = ntrip://user:secret@{caster}/BASE\n"
                      f"[chrony]\nsocket = {tmp_path}/chrony.sock\n")
    page.open(gateway("--config", config, outputs=OUTPUTS))
    page.wait_text("#detail", "rover: no corrections · chrony: ")
    assert page.text("#headline") == "Partly working"
    page.wait_text(".corrections", "refused")
    assert caster in page.text(".corrections") and "secret" not in page.text("body")
    assert "chrony.sock" in page.text("#outputs") and "0 samples" in page.text("#outputs")
    assert fits_the_screen(page)
    assert page.complaints() == []


def test_the_banner_tells_of_jamming_spoofing_and_the_antenna(page, gateway, pty):
    line = pty()
    page.open(gateway(line.path, outputs=OUTPUTS))
    seconds = iter(range(10**6))
    for frames, fix_type, headline, detail in [
            (b"", 5, "Working", "Time only"),
            (mon_rf(2, 2), 3, "Interference", "3D fix."),
            (mon_rf(3, 2), 0, "Jammed", "No fix."),
            (mon_rf(1, 4), 0, "Antenna disconnected", "cable"),
            (mon_rf(1, 2) + sec_sig(1, 2), 3, "Spoofing suspected", "may be false")]:
        keep_sending(line, lambda _: frames + ubx_epoch(next(seconds), fix_type),
                     lambda: page.text("#headline") == headline and detail in page.text("#detail"),
                     headline)
        assert fits_the_screen(page)
        assert frames or page.text("dd.interference") == "unknown"
    assert "UBX" in page.text(".link") and page.complaints() == []


def test_a_recording_in_trouble_shows_until_it_clears(page, gateway, sim, tmp_path):
    (tmp_path / "out").write_text("a file in the directory's place")
    page.open(gateway(sim("nmea", "--rate", 5).path, "--record", tmp_path / "out", outputs=OUTPUTS))
    page.wait_text("#headline", "Partly working")
    page.wait_text(".facts .recording", "Not a directory")
    (tmp_path / "out").unlink()
    page.wait_text("#headline", "Working")


def test_a_base_station(page, gateway, pty, connect):
    line, port = pty(), harness.free_port()
    served = gateway(line.path, "--rtcm", f"ntrip-listen://{port}/BASE", outputs=["http"])
    page.open(served)
    keep_sending(line, lambda n: stations.own_epoch(5, n, (1074, 1094)),
                 lambda: "no base position" in page.text("#outputs"), "the missing position")
    connect(port).send("GET /BASE HTTP/1.0\r\n\r\n")
    keep_sending(line, lambda n: stations.own_position(5) + stations.own_epoch(5, n, (1074, 1094)),
                 lambda: page.text("#headline") == "Working" and "1 rover" in page.text("#outputs"),
                 "a working base")
    assert page.texts(".badge") == ["Base station"]
    assert "Base at 48.11730000°, 11.51670000°, 592.300 m" in page.text("#outputs")
    assert "Passed on: 1005, 1074, 1094" in page.text("#outputs")
    assert fits_the_screen(page) and not page.complaints()
