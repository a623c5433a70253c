"""The fields of a table of readings, and the headers that they go by."""

from quakemag.messages import Phrase
from quakemag.tables import Field

TIME_PARTS = ("date:year", "date:month", "date:day", "time:hour", "time:minute", "time:second")
TIMING = ("date", *TIME_PARTS[:3], "time", *TIME_PARTS[3:])
"""The fields that together give a time, in the order in which they are joined."""


class Labels:
    event = Phrase("Event", "事件")
    station = Phrase("Station", "台站")
    network = Phrase("Network", "台网")
    magnitude = Phrase("Station magnitude", "单台震级")
    type = Phrase("Magnitude type", "震级类型")
    amplitude = Phrase("Amplitude", "振幅")
    amplitude_north = Phrase("North amplitude", "南北向振幅")
    amplitude_east = Phrase("East amplitude", "东西向振幅")
    amplitude_unit = Phrase("Amplitude unit", "振幅单位")
    period = Phrase("Period", "周期")
    period_north = Phrase("North period", "南北向周期")
    period_east = Phrase("East period", "东西向周期")
    component = Phrase("Component", "分向")
    distance = Phrase("Epicentral distance", "震中距")
    distance_km = Phrase("Epicentral distance (km)", "震中距（km）")
    distance_deg = Phrase("Epicentral distance (°)", "震中距（°）")
    hypocentral_km = Phrase("Hypocentral distance (km)", "震源距（km）")
    azimuth = Phrase("Azimuth", "方位角")
    date = Phrase("Origin date", "发震日期")
    time = Phrase("Origin time", "发震时刻")
    latitude = Phrase("Event latitude", "震中纬度")
    longitude = Phrase("Event longitude", "震中经度")
    depth_km = Phrase("Depth (km)", "震源深度（km）")
    event_magnitude = Phrase("Event magnitude", "事件震级")
    region = Phrase("Region", "分区")
    station_latitude = Phrase("Station latitude", "台站纬度")
    station_longitude = Phrase("Station longitude", "台站经度")
    elevation_m = Phrase("Station elevation (m)", "台站高程（m）")
    duration = Phrase("Coda duration (s)", "尾波持续时间（s）")
    weight = Phrase("Weight", "权重")
    used = Phrase("Used (yes or no)", "是否使用")
    set_aside = Phrase("Reason for setting aside", "弃用原因")
    flags = Phrase("Quality flags", "质量标记")
    status = Phrase("Evaluation status", "审核状态")
    scale = Phrase("Scale", "震级标度")
    depth_assumed = Phrase("Depth is assumed (yes or no)", "深度是否为假定值")
    computed = Phrase("Computed station magnitude", "计算所得单台震级")


def _sides(*stems: str, sides: str) -> str:
    return " ".join(f"{stem}{side} {side}{stem}" for stem in stems for side in sides.split())


_NORTH, _EAST = "north n ns 南北 南北向 北 北南 北南向", "east e ew 东西 东西向 东"
_HEADERS = {
    "event": "eventid evid event evt evtid eventuid eventpublicid eventresourceid eventno eventnumber eventname eqid "
    "quakeid earthquake quake eq 事件编号 事件id 事件号 事件 地震编号 地震事件 地震序号 地震",
    "station": "stationcode stacode station sta stn stationid stationname stid seedid waveformid traceid nslc netsta "
    "site 台站代码 台站 台站名 台站名称 台名 测站 台站编号",
    "network": "networkcode netcode network net 台网代码 台网",
    "magnitude": "stationmagnitude stationmag stamag stnmag sml stationml staml stationms stams stationmb stamb "
    "stationmw stamw stationmd mlsta mlstation magsta magstation channelmagnitude localmagnitude magml 单台震级 "
    "台站震级 单台ml 单台ms reported magval magvalue magnitudevalue magnitude mag 震级 震级值 "
    "近震震级 地方性震级 面波震级 规模 m",
    "type": "stationmagnitudetype stamagtype magnitudetype magtype magnitudehint amplitudetype amptype magname "
    "震级类型 震级名称 震级类别 type",
    "amplitude": "amplitude genericamplitude amp ampl amax maxamp maxamplitude peakamplitude peakamp 振幅 最大振幅 "
    "幅值 a",
    "amplitude_north": _sides("amplitude", "amp", "振幅", "a", sides=_NORTH) + " smn",
    "amplitude_east": _sides("amplitude", "amp", "振幅", "a", sides=_EAST) + " sme",
    "amplitude_unit": "amplitudeunit ampunit 振幅单位 unit units 单位",
    "period": "period per 周期 t",
    "period_north": _sides("period", "per", "周期", "t", sides=_NORTH),
    "period_east": _sides("period", "per", "周期", "t", sides=_EAST),
    "component": "component comp cmp 分向 分量 channel channelcode chncode chan cha chn 通道",
    "distance_km": "distancekm distkm epicentralkm epicentraldistancekm repi",
    "distance_deg": "distancedeg distdeg deltadeg epicentraldeg gcarc",
    "distance": "epicentraldistance epidistance epidist epicdist epicentraldist epicentral distance dist delta δ "
    "震中距 震中距离 震中距δ 震央距 距离",
    "hypocentral_km": "hypocentraldistance hypocentral hypodistance hypocentraldist hypodist hypdist ipodistance rhyp "
    "rhypo 震源距 震源距离",
    "azimuth": "azimuth azim azi az 方位角",
    "date": "origindate eventdate date 发震日期 日期",
    "time": "origintime eventtime otime origin datetime timestamp 发震时刻 发震时间 time 时间 时刻",
    "latitude": "eventlatitude originlatitude originlat eventlat eqlat evlat evla epilat 震中纬度 latitude lat 纬度",
    "longitude": "eventlongitude originlongitude originlon eventlon eqlon evlon evlo epilon 震中经度 "
    "longitude lon long 经度",
    "depth_km": "eventdepth origindepth evdepth eqdep evdp epidepth focaldepth depth dep 震源深度 深度",
    "event_magnitude": "fileeventmagnitude eventmagnitude eventmag evmag eventml eqml eqmag catmag catalogmagnitude "
    "cataloguemagnitude networkmagnitude networkmag netmag networkml eventmw eventms eventmb eventmd 事件震级 "
    "台网震级 台网平均震级",
    "region": "region zone 分区 区域",
    "station_latitude": "stationlatitude stationlat stalat stla slat 台站纬度",
    "station_longitude": "stationlongitude stationlon stalon stlo slon 台站经度",
    "elevation_m": "stationelevation stel elevation elev 台站高程 高程 海拔",
    "duration": "codaduration codalength coda signalduration duration dur fmp 尾波持续时间 尾波长度 持续时间",
    "weight": "magnitudeweight magweight stationmagnitudeweight contributionweight weight wt wgt 震级权重 权重",
    "used": "used isused use inuse included accepted 是否使用 是否参与计算 参与计算 使用",
    "set_aside": "setaside rejected isrejected excluded outlier isoutlier 弃用原因 弃用 剔除",
    "flags": "flags qcflags qualityflags 质量标记",
    "status": "evaluationstatus status 状态",
    "scale": "scale",
    "computed": "computed",
    "depth_assumed": "depthassumed depthfixed 深度为假定值",
}

FIELDS = {name: Field(name, getattr(Labels, name), headers) for name, headers in _HEADERS.items()}
READING_FIELDS = tuple(FIELDS.values())
