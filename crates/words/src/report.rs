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
    SETTINGS_NOT_JSON = "This file is not valid JSON at line {0}. Correct that line, or export the settings again.", "该文件第 {0} 行不是有效的 JSON。请修正该行，或重新导出设置。";
    NOT_SETTINGS = "This is not a Cellwire settings file. Choose one that Cellwire exported.", "这不是 Cellwire 设置文件。请选择由 Cellwire 导出的文件。";
    NEWER_SETTINGS = "These settings have format version {0}, and this Cellwire reads up to {1}. Use a newer Cellwire.", "该设置文件的格式版本为 {0}，本程序最高支持 {1}。请使用更新的 Cellwire。";
    SETTINGS_NOT_UNICODE = "Line {0} of this file is not Unicode text. Save the file as UTF-8.", "该文件第 {0} 行不是 Unicode 文本。请以 UTF-8 编码另存。";
    SETTINGS_BAD_VALUE = "“{0}” has an invalid value, so nothing was changed. Correct it, or export the settings again.", "“{0}”的值无效，设置未作任何更改。请修正该项，或重新导出设置。";
    SETTINGS_BAD_LIMIT = "The limit “{0}” is invalid, so nothing was changed. {1}", "限值“{0}”无效，设置未作任何更改。{1}";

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

    // The first page
    NOTHING_TO_DO = "Nothing needs replacing or repairing.", "无需更换或维修。";
    SINCE_THE_LAST_VISIT = "Since the last visit", "与上次巡检相比";
    NO_EARLIER_VISIT = "there is no earlier visit to compare with", "没有可比较的以往巡检";
    NOTHING_TO_COMPARE = "no resistance or capacity was measured both times", "没有两次均测得的内阻或容量";
    RESISTANCE_AT_WORST = "resistance {0} at worst, in {1}", "内阻变化最差为 {0}（{1}）";
    CAPACITY_AT_WORST = "capacity {0} at worst, in {1}", "容量变化最差为 {0}（{1}）";
    COUNT_REPLACED = "{0} replaced", "{0} 个已更换";
    COUNT_NEW = "{0} new", "{0} 个新增";
    COUNT_GONE = "{0} not seen now", "{0} 个本次未发现";

    // Nameplates and signatures
    REPLACED_UNITS = "Replaced units", "已更换的设备";
    LAST_VALUES = "Last values", "最后读数";
    NAMEPLATES = "Nameplates", "铭牌";
    BATTERY = "Battery", "电池";
    MAKER = "Maker", "厂家";
    MODEL = "Model", "型号";
    RATED = "Rated Ah", "额定容量 (Ah)";
    INSTALLED = "Date installed", "安装日期";
    AS_IT_REPORTS = "{0} (as it reports)", "{0}（设备自报）";
    FOR_THE_OWNER = "For the site's owner", "站点负责人";
    NAME = "Name", "姓名";
    SIGNATURE = "Signature", "签字";
    DATE = "Date", "日期";

    // Findings
    FINDINGS = "Findings", "诊断结果";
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
    BANK = "Bank", "电池簇";
    BANK_TOTALS = "{0} packs · {1} · {2} · {3} of {4}", "{0} 个电池组 · {1} · {2} · 剩余 {3}，共 {4}";
    STRING_TOTALS = "{0} blocks · sum {1}", "{0} 节 · 合计 {1}";
    CELL_RESISTANCES_IN = "Under each: its resistance in mΩ, with its busbar.", "下方为各单体内阻（含连接排），单位 mΩ。";
    LEFT_OUT = "{0} left out as stale or not read", "另有 {0} 个因数值过期或未读取而未计入";
    CHARGE_IS_POSITIVE = "Charge current is positive.", "充电电流为正。";
    DIALECT = "Protocol", "协议";
    ASSUMED = "Assumed", "推定";
    STATES = "States", "状态";
    CELLS_IN_MV = "Cell voltages in mV; ▼ is the lowest and ▲ the highest.", "单体电压，单位 mV；▼ 为最低，▲ 为最高。";
    SIGN_UNKNOWN = "which sign is charging is not known", "充电方向对应的符号未知";

    // The rest
    COMMISSIONED_SENSORS = "Sensors commissioned in this visit", "本次巡检编址的传感器";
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
