//! Trends, baselines, settings files and the report.

catalogue! {
    // Trends
    CELL_VOLTAGES = "Cell voltages", "单体电压";
    POWER = "Power", "功率";
    ADC_COUNTS = "ADC counts", "ADC 原始值";
    ALL_PACKS = "All packs", "全部电池组";
    ALL_BLOCKS = "All blocks", "全部蓄电池";
    LOWEST = "{0} (lowest)", "{0}（最低）";
    HIGHEST = "{0} (highest)", "{0}（最高）";
    OTHERS = "{0} others", "其余 {0} 条";
    ALARM_MARK = "alarm", "告警";
    WRITE_MARK = "write", "写入";
    NO_READINGS = "No readings in this time", "此时段没有读数";
    NEAREST_PEAKS = "Nearest peaks", "最近的峰值";
    CHART_SUMMARY = "{0}, between {1} and {2}", "{0}，介于 {1} 与 {2} 之间";

    // The baseline
    BY_IDENTITY = "by ID or serial number", "按 ID 或序列号";
    BY_ADDRESS = "by address", "按地址";
    REPLACED = "another device had this address", "该地址原为另一台设备";
    NOT_IN_BASELINE = "not in the baseline", "基准中没有";
    NOT_SEEN_NOW = "not seen now", "本次未发现";
    AGAINST_THE_BASELINE = "Against the baseline", "与基准比较";
    BASELINE = "Baseline", "基准";
    NOW = "Now", "本次";
    CHANGE = "Change", "变化";
    MATCHED = "Matched", "匹配方式";

    // Settings files
    SETTINGS_NOT_JSON = "This file is not valid JSON at line {0}. Mend that line, or export the settings again.", "该文件第 {0} 行不是有效的 JSON。请修正该行，或重新导出设置。";
    NOT_SETTINGS = "This is not a Cellwire settings file. Choose one that Cellwire exported.", "这不是 Cellwire 设置文件。请选择由 Cellwire 导出的文件。";
    NEWER_SETTINGS = "These settings have format version {0}, and this Cellwire reads up to {1}. Use a newer Cellwire.", "该设置文件的格式版本为 {0}，本程序最高支持 {1}。请使用更新的 Cellwire。";
    SETTINGS_NOT_UNICODE = "Line {0} of this file is not Unicode text. Save the file as UTF-8.", "该文件第 {0} 行不是 Unicode 文本。请以 UTF-8 编码另存。";
    SETTINGS_BAD_VALUE = "“{0}” has a value that it cannot take, so nothing was changed. Mend it, or export the settings again.", "“{0}”的值无效，设置未作任何更改。请修正该项，或重新导出设置。";
    SETTINGS_BAD_LIMIT = "The limit “{0}” cannot be taken, so nothing was changed. {1}", "限值“{0}”无效，设置未作任何更改。{1}";

    // The report's head
    TITLE = "Battery report", "电池检测报告";
    DEMO_BANNER = "DEMO: simulated devices. No real battery was measured.", "演示：模拟设备，未测量任何真实电池。";
    SITE = "Site", "站点";
    TECHNICIAN = "Technician", "检测人员";
    NOTES = "Notes", "备注";
    PERIOD = "Measured", "测量时间";
    FROM_TO = "{0} to {1}", "{0} 至 {1}";
    NO_TIMES = "the capture has no times", "抓包数据没有时间";
    SOURCE = "Source", "数据来源";
    SOURCE_LIVE = "live connection", "实时连接";
    SOURCE_DEMO = "demo", "演示";
    SOURCE_CAPTURE = "pasted or opened capture", "粘贴或打开的抓包数据";
    SOURCE_RECORDING = "recorded visit", "巡检记录";
    MADE = "Report made", "报告生成时间";
    MADE_WITH = "Made with", "生成工具";

    // Findings
    FINDINGS = "Findings", "检测结果";
    LEVEL = "Level", "级别";
    FINDING = "Finding", "问题";
    FIRST_SEEN = "First", "首次";
    LAST_SEEN = "Last", "末次";
    WHAT_TO_DO = "What to do", "处理建议";

    // Devices
    DEVICE = "Device", "设备";
    QUANTITY = "Quantity", "项目";
    VALUE = "Value", "数值";
    READ_AT = "Read at", "读取时间";
    REMARK = "Remark", "说明";
    STALE = "stale", "已过期";
    BANK = "Bank", "并联合计";
    BANK_TOTALS = "{0} packs · {1} · {2} · {3} of {4}", "{0} 个电池组 · {1} · {2} · 剩余 {3}，共 {4}";
    STRING_TOTALS = "{0} blocks · sum {1}", "{0} 节 · 合计 {1}";
    MEDIANS = "medians {0}", "中位数 {0}";
    LEFT_OUT = "{0} left out as stale or not read", "另有 {0} 个因数值过期或未读取而未计入";
    CHARGE_IS_POSITIVE = "Charge current is positive.", "充电电流为正。";
    DIALECT = "Dialect", "协议变体";
    ASSUMED = "Assumed", "推定";
    STATES = "States", "状态";
    CELLS_IN_MV = "Cell voltages in mV; ▼ is the lowest and ▲ the highest.", "单体电压，单位 mV；▼ 为最低，▲ 为最高。";
    SIGN_UNKNOWN = "which sign is charging is not known", "充电方向对应的符号未知";

    // The rest
    CHARTS = "Charts", "趋势图";
    WRITES = "Writes made", "写入记录";
    NO_WRITES = "Cellwire logged no writes.", "Cellwire 没有记录到写入操作。";
    TIME = "Time", "时间";
    ACTION = "Action", "操作";
    BYTES_SENT = "Bytes sent", "发送的字节";
    OUTCOME = "Outcome", "结果";
    LINES = "Serial lines", "通信线路";
    FRAMES = "Frames", "帧数";
    DAMAGED_COUNT = "Damaged", "损坏帧数";
    UNANSWERED_REQUESTS = "Unanswered requests", "无应答的请求";
    MEAN_REPLY = "Mean time to reply", "平均应答时间";
    LIMITS_USED = "Limits used", "所用限值";
    CHANGED_FROM = "{0} (default {1})", "{0}（默认 {1}）";
    NO_STANDARD = "These limits can be edited, and claim compliance with no standard.", "以上限值可以修改，不代表符合任何标准。";
}
