//! The bank's map and the bars.

catalogue! {
    SPREAD_HEAD = "Spread", "压差";
    VOLTAGE_HEAD = "Voltage", "电压";
    CURRENT_HEAD = "Current", "电流";
        HEALTH_HEAD = "Health", "健康度";
    SOC_HEAD = "SOC", "SOC";
    MOSFETS_HEAD = "MOSFETs", "MOSFET";
    STATE_HEAD = "State", "状态";
    CHARGE_MARK = "C{0}", "充{0}";
    DISCHARGE_MARK = "D{0}", "放{0}";
    OFF_THE_MEDIAN = "{0}, {1} from the median", "{0}，与中位数相差 {1}";
    STARRED = "* {0}", "* {0}";
    NUMBERED_BY_PLACE = "its number is its place in the reply, not its address", "编号为应答中的位置，并非地址";
    ONLY_THE_RANGE = "Sends only its lowest and highest cell: {0} to {1}", "仅上报最低和最高单体：{0} 至 {1}";
    NO_CELLS_SENT = "No cell voltages have come", "未收到单体电压";
    NO_VALUES_READ_YET = "No values read yet", "尚未读到数值";
    THEFT_LOCKED = "Theft-locked: it gives alarms and no values", "已防盗锁定：只有告警，没有数值";
    MAP_KEY = "A square is a cell: the darker, the farther from its pack's median. ▼ ▲ under or over it · dot: balancing ", "每格为一个单体：颜色越深，偏离本组中位数越远。▼ ▲ 低于或高于中位数 · 圆点：均衡中";
    MOSFETS_KEY = "C, D: charge and discharge MOSFET, ✓ on, ✕ off", "充、放：充电和放电 MOSFET，✓ 导通，✕ 断开";

    CELL_RESISTANCES = "Cell resistances, with their busbars", "单体内阻（含连接排）";
    MEDIAN_IS = "median {0}", "中位数 {0}";
    WATCH_AT = "watch {0}", "需关注 {0}";
    ACT_AT = "act {0}", "需处理 {0}";
    BASELINE_MARK = "baseline", "基准";
    FLOAT_RANGE = "float is {0} to {1}", "浮充范围 {0} 至 {1}";
}
