//! The facts that describe a site.

catalogue! {
    STRINGS_IN_PARALLEL = "Strings in parallel", "并联串数";
    BLOCKS_IN_A_STRING = "Blocks in a string", "每串节数";
    REFERENCE_RESISTANCE = "Reference resistance", "参考内阻";
    BLOCK_TYPE = "Type", "类型";
    DESIGN_LIFE = "Design life", "设计寿命";
    MONITOR_MEASURES = "The monitor measures", "监测装置测量的是";
    SITE_LOAD = "Site load", "站点负载";
    BACKUP_NEEDED = "Backup needed", "所需后备时间";
    CLOSED_FINDING = "a closed finding", "已关闭的问题";
    AGM = "AGM", "AGM（阀控）";
    GEL = "Gel", "胶体";
    FLOODED = "Flooded", "富液式";
    ONE_STRING = "one string's current", "一串的电流";
    ALL_STRINGS = "the current of all strings", "所有串的总电流";

    NO_WHOLE_NUMBER = "Enter a whole number from 1 to {0}.", "请输入 1 至 {0} 的整数。";
    NO_DATE_TYPED = "That is not a date. Enter it as 2024-05-23, 2024-05 or 2024.", "这不是日期。请按 2024-05-23、2024-05 或 2024 输入。";
    DAY_OR_MONTH = "The day and the month could be either way round. Enter it as 2024-05-23.", "无法区分日和月。请按 2024-05-23 输入。";
    IN_THE_FUTURE = "That date is in the future.", "该日期尚未到来。";
}
