//! What the core says to the user.

cellwire_words::catalogue! {
    NO_STORED_VISIT = "This browser has no earlier visit. One that was exported opens under Decode.", "此浏览器中没有更早的巡检记录。已导出的记录可在“解码”中打开。";
    PORT_ALREADY_OPEN = "That port is already open on this page.", "该端口已在本页面中打开。";
    PORT_REFUSED = "The port could not be opened; it may be busy. Close any other program or tab that uses it, and check the adapter's driver (CH340, CP210x, FTDI, PL2303). On Linux, check that you are in the dialout group and that the browser is not a snap.", "无法打开端口，可能已被占用。请关闭正在使用它的其他程序或标签页，并检查适配器驱动（CH340、CP210x、FTDI、PL2303）。在 Linux 上，请确认用户属于 dialout 组，且浏览器不是 snap 版。";
    NO_WEB_SERIAL = "This browser has no Web Serial, so it cannot open a port. Use Chrome or Edge on a laptop. Decoding, recordings and the demo work here.", "此浏览器不支持 Web Serial，无法打开端口。请在笔记本电脑上使用 Chrome 或 Edge。解码、记录和演示仍可使用。";
    INSECURE_PAGE = "This page came over plain HTTP, which is not secure enough for a serial port. Open it over HTTPS, or save the file and open it from disk. Decoding works here.", "此页面通过不安全的 HTTP 打开，浏览器不允许其使用串口。请改用 HTTPS，或将文件保存后从磁盘打开。解码功能仍可使用。";
    NO_PORT_CHOSEN = "No port was chosen. If the list was empty, check the adapter's cable and driver. If no list appeared, a browser policy blocks serial ports: ask your IT staff about DefaultSerialGuardSetting and SerialAskForUrls.", "未选择端口。若列表为空，请检查适配器的线缆和驱动。若未弹出列表，则是浏览器策略禁用了串口：请向 IT 人员确认 DefaultSerialGuardSetting 和 SerialAskForUrls。";
    PORTS_BLOCKED = "The site that hosts this page blocks serial ports by its permissions policy. Open the page in a tab of its own, or from disk.", "托管此页面的网站通过权限策略禁用了串口。请在独立的标签页中打开，或从磁盘打开。";
    STORAGE_FULL = "The browser's storage is full, so nothing more is saved. The live view goes on. Export this visit under Visits before you close the page, or delete old visits there.", "浏览器存储已满，无法继续保存。实时显示不受影响。关闭页面前请在“巡检记录”中导出本次记录，或删除旧记录。";
    STORAGE_BLOCKED = "This browser blocks storage for this page, so nothing is saved. The live view goes on. Export this visit under Visits before you close the page.", "浏览器禁止此页面使用存储，因此不会保存任何内容。实时显示不受影响。关闭页面前请在“巡检记录”中导出本次记录。";
    VISIT_IN_USE = "A tab is still recording that visit. End it there first.", "仍有标签页正在记录该次巡检，请先在该标签页中结束。";
    STORAGE_FAILED = "The browser's storage failed, so nothing is saved ({0}). The live view goes on. Export this visit under Visits before you close the page.", "浏览器存储出错，无法保存（{0}）。实时显示不受影响。关闭页面前请在“巡检记录”中导出本次记录。";
    PASTE_TOO_LARGE = "This paste is too large: {0} MB, and the limit is {1} MB. Save it as a file, and open that.", "粘贴的内容过大：{0} MB，上限为 {1} MB。请另存为文件后打开。";
    FILE_TOO_LARGE = "This file is too large: {0} MB, and the limit is {1} MB. Split it, and open one part at a time.", "文件过大：{0} MB，上限为 {1} MB。请拆分后逐个打开。";
    CANCELLED = "Cancelled. Nothing is shown.", "已取消，未显示任何内容。";
    SETTINGS_UNREAD = "The stored settings could not be read, so the defaults apply. {0}", "无法读取已保存的设置，现使用默认值。{0}";
    THE_SETTINGS_WERE_IMPORTED = "The settings were imported.", "设置已导入。";
    NOT_IMPORTED = "Nothing was imported. {0}", "未导入任何内容。{0}";
    STILL_THE_SAME = "Line {0} answers again, but Cellwire cannot identify the equipment. Is it the same as before?", "线路 {0} 已恢复应答，但无法从应答判断是否仍是原来的设备。是同一设备吗？";
    SAME_AS_LINE = "Line {0} looks like line {1}, and Cellwire cannot tell them apart. Is it the same equipment?", "线路 {0} 与线路 {1} 相似，无法从应答区分。是同一设备吗？";
    SAME_SITE = "Other equipment answers now, as line {0}. Is it at the same site?", "现在应答的是另一设备，记为线路 {0}。它在同一站点吗？";
    THE_SAME_EQUIPMENT = "The same equipment", "同一设备";
    OTHER_EQUIPMENT = "Other equipment", "另一设备";
    THE_SAME_SITE = "The same site", "同一站点";
    ANOTHER_SITE = "Another site", "另一站点";
    ALL_UNITS_ANSWER = "All units answer", "全部设备应答";
    RESISTANCES_SURVEYED = "Resistances surveyed", "已测内阻";
    SITE_DESCRIBED = "Site described", "已填站点信息";
    REPORT_SAVED = "Report saved", "已保存报告";
    NEXT_ANSWER = "Next: wait for the search to end, and check any unit that is missing.", "下一步：等待查找结束，并检查未应答的设备。";
    NEXT_SURVEY = "Next: measure the resistances under Sensors.", "下一步：在“传感器”页测量全部内阻。";
    NEXT_DESCRIBE = "Next: enter the name, the rated capacity and the load under Site.", "下一步：在“站点”页填写名称、额定容量和负载。";
    NEXT_REPORT = "Next: print or save the report.", "下一步：打印或保存报告。";
    FAULTY_SITE = "A faulty site", "有故障的站点";
    WORN_STRING = "An evenly worn string", "整串均匀老化";
    SOUND_SITE = "A healthy site", "状态良好的站点";
    EACH_CAUSE = "One fault of each cause", "每种原因各一处故障";
    STRING_TEST = "A string's discharge test", "电池串放电测试";
    BANK_TEST = "A bank's discharge test", "电池簇放电测试";
    RESUMED = "The visit continues from where the page was closed, with its notes and any discharge test.", "已接续页面关闭前的巡检，备注和放电测试均予保留。";
    MOVED_ON = "This is another site, so a new visit has begun. The one before it is under Visits.", "这是另一个站点，已开始新的巡检。上一次巡检见“巡检记录”。";

    FILE_UNREADABLE = "The file could not be read. If it is a folder, or another program is still writing it, open a copy of the file.", "无法读取该文件。若它是文件夹，或其他程序仍在写入，请打开该文件的副本。";
    NOTHING_IMPORTED = "Nothing was imported.", "未导入任何内容。";
    FILES_TAKEN = "{0} of {1} files were imported. New sites: {2}. New visits: {3}.", "已导入 {1} 个文件中的 {0} 个。新增站点 {2} 个，新增巡检 {3} 次。";
    SHEET_TAKEN = "The spreadsheet was read. New sites: {0}. Changed sites: {1}.", "已读取表格。新增站点 {0} 个，更改站点 {1} 个。";
    RECORDING_KEPT = "The recording is now stored under Visits.", "该记录已保存到“巡检记录”。";
    RECORDING_KNOWN = "This laptop already has that recording. Nothing was changed.", "本机已有该记录，未作任何更改。";
    RESTORED = "The backup was restored. New sites: {0}. New visits: {1}. New recordings: {2}.", "备份已恢复。新增站点 {0} 个、巡检 {1} 次、原始记录 {2} 份。";
    BACKUP_KNOWN = "This laptop already has all that is in the backup. Nothing was changed.", "本机已有备份中的全部内容，未作任何更改。";
    BACKUP_CUT = "This backup is cut short or damaged: its list of contents is missing. Copy the file again.", "该备份不完整或已损坏：缺少内容目录。请重新复制该文件。";
    BACKUP_DAMAGED = "This backup is damaged: {0} is missing or has changed. Copy the file again, or make a new backup.", "该备份已损坏：{0} 缺失或被改动。请重新复制该文件，或重新备份。";
    NOT_A_BACKUP = "This is not a Cellwire backup. Choose a file that Back up everything saved.", "这不是 Cellwire 备份。请选择由“全部备份”保存的文件。";
    BACKUP_TOO_LARGE = "This backup is too large. Unpacked, it may have {0} GB in all, and {1} MB for its sites or for one recording.", "该备份过大。解压后总计不得超过 {0} GB，站点数据或单份记录不得超过 {1} MB。";
    BACKUP_NEWER = "This backup has format version {0}, and this Cellwire reads up to {1}. Use a newer Cellwire.", "该备份的格式版本为 {0}，本程序最高支持 {1}。请使用更新的 Cellwire。";
}
